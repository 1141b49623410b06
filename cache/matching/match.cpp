#include "cache/matching/match.hpp"

#include "cache/matching/best_view.hpp"
#include "cache/matching/cover.hpp"

namespace formsql {
namespace {

constexpr int kTries = 3;

Match unpinned_match(const Schema& schema, const NativeQuery& query, ViewFinder& views, Matching matching,
                     const std::vector<Rule>& rules) {
    std::vector<ViewPtr> same = views.find(query.region, Relation::Same, 1);
    if (!same.empty()) return {MatchType::Exact, std::move(same), "the same native query"};
    switch (matching) {
        case Matching::Extended: return match_best_view(schema, query.region, views, {});
        case Matching::Knowledge: return match_best_view(schema, query.region, views, rules);
        case Matching::Full: return match_all_views(schema, query, views, rules);
        case Matching::Exact: break;
    }
    return {.missing = {query.region}};
}

bool pin_all(std::vector<ViewPtr>& found, ViewFinder& views) {
    for (ViewPtr& view : found) {
        view = views.pin(view);
        if (!view) return false;
    }
    return true;
}

}  // namespace

Match find_match(const Schema& schema, const NativeQuery& query, ViewFinder& views, Matching matching,
                 const std::vector<Rule>& rules) {
    // Another process may evict a view between finding and pinning it.
    for (int attempt = 0; attempt < kTries; ++attempt) {
        Match match = unpinned_match(schema, query, views, matching, rules);
        if (!match.complete() || pin_all(match.views, views)) return match;
    }
    return {.missing = {query.region}};
}

}  // namespace formsql
