#include "cache/matching/best_view.hpp"

#include <algorithm>
#include <numeric>

#include "capabilities/regions/geometry.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxViews = 1024;

/// The most preferred view that no other supersedes. Trying the views in order of preference usually takes
/// one pass, and not one for each view.
template <class Preferred, class Supersedes>
ViewPtr best_in_lattice(std::vector<ViewPtr> views, Preferred preferred, Supersedes supersedes) {
    std::stable_sort(views.begin(), views.end(), preferred);
    for (const ViewPtr& view : views) {
        const auto better = [&](const ViewPtr& other) {
            return supersedes(other->region, view->region) && other->region != view->region;
        };
        if (std::none_of(views.begin(), views.end(), better)) return view;
    }
    return views.front();
}

/// Chooses the best of the candidate views for one query.
class ViewSelector {
public:
    ViewSelector(const Schema& schema, const Region& query, std::vector<ViewPtr> views)
        : schema_(schema), query_(query.intersect(schema.universe())), views_(std::move(views)) {
        for (const ViewPtr& view : views_) regions_.push_back(view->region.intersect(schema.universe()));
    }

    Match best(const std::vector<Rule>& rules) const {
        Reasoner reasoner(schema_, rules, rules.empty() ? query_ : hull(regions_).hull(query_));
        std::array<std::vector<ViewPtr>, kMatchTypeNames.size()> buckets;
        MatchType type = MatchType::Disjoint;
        for (size_t i = 0; i < views_.size(); ++i) {
            RuleSet ignored;
            const MatchType view_type = match_type(query_, regions_[i], reasoner, ignored);
            buckets.at(static_cast<size_t>(view_type)).push_back(views_[i]);
            type = std::min(type, view_type);
        }
        if (type == MatchType::Disjoint) return {.missing = {query_}};
        Match match = choose(type, buckets.at(static_cast<size_t>(type)));
        const Region& chosen = match.views.front()->region;
        match_type(query_, chosen.intersect(schema_.universe()), reasoner, match.rules);
        if (!match.complete()) match.missing = query_.subtract(chosen);
        return match;
    }

private:
    Match choose(MatchType type, std::vector<ViewPtr>& views) const {
        if (type == MatchType::Exact) return {type, {views.front()}, "it has the same rows"};
        if (type == MatchType::Containing)
            return {type, {best_containing(views)}, "the smallest that contains it"};
        if (type == MatchType::Contained)
            return {type, {best_contained(views)}, "the largest that it contains"};
        sort_by_overlap(query_, views);
        return {type, {views.front()}, "it overlaps the most"};
    }

    const Schema& schema_;
    Region query_;
    std::vector<ViewPtr> views_;
    std::vector<Region> regions_;
};

}  // namespace

MatchType match_type(const Region& query, const Region& view, Reasoner& reasoner, RuleSet& used) {
    const bool containing = reasoner.proves_within(query, view, used);
    if (!containing && (!query.intersects(view) ||
                        (reasoner.has_rules() && reasoner.proves_empty(query.intersect(view), used)))) {
        return MatchType::Disjoint;
    }
    const bool contained = reasoner.proves_within(view, query, used);
    if (containing) return contained ? MatchType::Exact : MatchType::Containing;
    return contained ? MatchType::Contained : MatchType::Overlapping;
}

ViewPtr best_containing(const std::vector<ViewPtr>& views) {
    return best_in_lattice(
        views, [](const ViewPtr& a, const ViewPtr& b) { return a->row_count < b->row_count; },
        [](const Region& a, const Region& b) { return b.contains(a); });
}

ViewPtr best_contained(const std::vector<ViewPtr>& views) {
    return best_in_lattice(
        views, [](const ViewPtr& a, const ViewPtr& b) { return a->row_count > b->row_count; },
        [](const Region& a, const Region& b) { return a.contains(b); });
}

void sort_by_overlap(const Region& query, std::vector<ViewPtr>& views) {
    if (views.size() < 2) return;
    std::vector<const Region*> regions;
    regions.reserve(views.size());
    for (const ViewPtr& view : views) regions.push_back(&view->region);
    const std::vector<double> shares = overlap_shares(query, regions);
    std::vector<size_t> order(views.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return std::pair(shares[a], views[a]->row_count) > std::pair(shares[b], views[b]->row_count);
    });
    std::vector<ViewPtr> sorted;
    sorted.reserve(views.size());
    for (const size_t position : order) sorted.push_back(std::move(views[position]));
    views = std::move(sorted);
}

Match match_best_view(const Schema& schema, const Region& query, ViewFinder& views,
                      const std::vector<Rule>& rules) {
    const Region possible = query.intersect(schema.universe());
    std::vector<ViewPtr> containing = views.find(possible, Relation::Containing, kMaxViews);
    if (!containing.empty()) return ViewSelector(schema, query, std::move(containing)).best({});

    Match match{MatchType::Containing, {}, "the rules leave no row in it"};
    const std::vector<ViewPtr> overlapping = views.find(possible, Relation::Overlapping, kMaxViews);
    if (!Reasoner(schema, rules, possible).proves_empty(possible, match.rules))
        match = ViewSelector(schema, query, overlapping).best(rules);
    match.was_partial = !overlapping.empty();
    match.by_knowledge = match.complete() && !match.rules.empty();
    return match;
}

}  // namespace formsql
