#include "wrappers/planning/statement_views.hpp"

#include "base/assert.hpp"
#include "cache/matching/read_views.hpp"

#include <limits>

namespace formsql {

namespace {

constexpr size_t kAllViews = std::numeric_limits<size_t>::max();

std::optional<Match> if_complete(Match match) {
    return match.complete() ? std::optional(std::move(match)) : std::nullopt;
}

}  // namespace

StatementViews::StatementViews(const SourceRef& source, Cache* cache, const QueryOptions& options,
                               const Clock& clock)
    : schema_(*source.schema),
      cache_(cache),
      matching_(options.matching),
      held_(schema_),
      versions_(schema_) {
    if (cache == nullptr || options.refresh) return;
    cache->catch_up();
    cached_.emplace(*cache, source, clock(), options.max_age.value_or(Duration::max()));
}

std::optional<Match> StatementViews::match_held(const NativeQuery& native) {
    if (held_.empty()) return std::nullopt;
    return if_complete(find_match(schema_, native, held_, Matching::Full, {}));
}

Match StatementViews::match_cached(const NativeQuery& native, const std::vector<Rule>& rules) {
    if (cached_) return find_match(schema_, native, *cached_, matching_, rules);
    // Rules can prove a query empty with no view at all.
    HeldViews none(schema_);
    return find_match(schema_, native, none, matching_, rules);
}

std::optional<Match> StatementViews::match_completely(const Region& region) {
    if (!region.intersects(schema_.universe())) return Match{MatchType::Containing};
    const NativeQuery query{{}, region, region};
    Match match = find_match(schema_, query, held_, Matching::Full, {});
    if (!match.complete() && cached_) match = find_match(schema_, query, *cached_, Matching::Full, {});
    return if_complete(std::move(match));
}

bool StatementViews::pin(std::vector<ViewPtr>& views) {
    std::vector<ViewPtr> pinned;
    for (const ViewPtr& view : views) {
        pinned.push_back(cached_ ? cached_->pin(view) : nullptr);
        if (!pinned.back()) return false;
    }
    views = std::move(pinned);
    return true;
}

void StatementViews::hold(ViewPtr view) {
    FORMSQL_ASSERT(view->rows != nullptr);
    held_.add(std::move(view));
}

bool StatementViews::try_hold(const NativeQuery& search) {
    const Region wanted = search.filter.intersect(schema_.universe());
    if (!held_.find(wanted, Relation::Containing, 1).empty()) return true;
    if (!cached_) return false;

    cache_->catch_up();
    std::vector<ViewPtr> found = matching_ == Matching::Full
                                     ? cached_->find(wanted, Relation::Containing, 1)
                                     : cached_->find(search.region, Relation::Same, 1);
    if (found.empty() || !pin(found)) return false;
    hold(found.front());
    return true;
}

std::vector<ViewPtr> StatementViews::held() {
    return held_.find(Region(), Relation::Overlapping, kAllViews);
}

/// The views from which to read a part, the most trusted first. `with_partial_match` adds the views of a
/// partial match even if the plan fetches the whole native query.
std::vector<ViewPtr> StatementViews::views_to_read(const NativeQueryPlan& part, bool with_partial_match) {
    if (part.match.complete()) return newest_first(part.match.views);
    std::vector<ViewPtr> views = held_.find(part.native.filter, Relation::Overlapping, kAllViews);
    if (part.is_remainder || with_partial_match)
        views.insert(views.end(), part.match.views.begin(), part.match.views.end());
    views = newest_first(std::move(views));
    for (const ViewPtr& view : incomplete_) {
        if (view->region.intersects(part.native.filter)) views.push_back(view);
    }
    return views;
}

std::vector<const Row*> StatementViews::read(const Plan& plan, const PartObserver& observe) {
    std::vector<std::vector<const Row*>> by_conjunction(plan.request.conjunctions.size());
    std::vector<const Row*> rows;
    for (const NativeQueryPlan& part : plan.parts) {
        rows.clear();
        // A limit may be met by a partial match alone.
        read_views(schema_, views_to_read(part, plan.request.is_limited()), part.native.filter, rows);
        if (observe) observe(part, rows);
        std::vector<const Row*>& all = by_conjunction[part.conjunction];
        all.insert(all.end(), rows.begin(), rows.end());
    }
    rows = united(std::move(by_conjunction));
    bring_up_to_date(plan, rows);
    return rows;
}

void StatementViews::bring_up_to_date(const Plan& plan, std::vector<const Row*>& rows) {
    const bool reads_cache =
        std::any_of(plan.parts.begin(), plan.parts.end(), std::mem_fn(&NativeQueryPlan::reads_cache));
    // Two versions of a row can meet only where there are two views.
    if (plan.parts.size() > 1 || versions_.fetched_count() > (reads_cache ? 0 : 1))
        versions_.settle(rows, plan.request.conjunctions);
}

}  // namespace formsql
