#include "cache/matching/match.hpp"

#include "base/assert.hpp"
#include "cache/matching/best_view.hpp"
#include "cache/matching/cover.hpp"
#include "capabilities/regions/geometry.hpp"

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

/// A spot check that a complete match claims no more than its views cover. Rules can prove that a part has no
/// rows, so a match that uses them is not checked.
bool covers_a_sample(const Schema& schema, const NativeQuery& query, const Match& match) {
    if (match.by_knowledge || !match.rules.empty()) return true;
    const Region wanted = query.filter.intersect(query.region).intersect(schema.universe());
    const std::optional<Row> sample = sample_row(wanted, schema.size());
    return !sample || std::any_of(match.views.begin(), match.views.end(),
                                  [&](const ViewPtr& view) { return view->region.contains(*sample); });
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
        if (!match.complete()) return match;
        FORMSQL_ASSERT(match.missing.empty());
        FORMSQL_DEBUG_ASSERT(covers_a_sample(schema, query, match));
        if (pin_all(match.views, views)) return match;
    }
    return {.missing = {query.region}};
}

}  // namespace formsql
