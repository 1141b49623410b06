#include "wrappers/planning/source_planner.hpp"

#include "cache/matching/read_views.hpp"
#include "wrappers/planning/remainder.hpp"
#include "wrappers/planning/schedule.hpp"
#include "wrappers/planning/widening.hpp"

namespace formsql {

Plan SourcePlanner::plan(ScanRequest request, Rules rules) const {
    Plan plan{std::move(request), {}, std::move(rules)};
    for (size_t i = 0; i < plan.request.conjunctions.size(); ++i) {
        for (NativeQuery& native : naturalise(description_.schema, plan.request.conjunctions[i]))
            plan.parts.push_back(plan_part(i, std::move(native), *plan.rules));
    }
    if (plan.request.is_limited() && !plan.complete() &&
        std::ssize(views_.read(plan)) >= plan.request.limit) {
        for (NativeQueryPlan& part : plan.parts) part.searches.clear();
    }
    return plan;
}

NativeQueryPlan SourcePlanner::plan_part(size_t conjunction, NativeQuery native,
                                         const std::vector<Rule>& rules) const {
    NativeQueryPlan part{conjunction, std::move(native), {}};
    std::optional<Match> held = views_.match_held(part.native);
    part.already_fetched = held.has_value();
    part.match = held ? std::move(*held) : views_.match_cached(part.native, rules);
    if (part.match.complete()) return part;
    if (std::optional<Match> match = match_elsewhere_ ? match_elsewhere_(part.native) : std::nullopt) {
        part.match = std::move(*match);
        return part;
    }

    if (!views_.pin(part.match.views)) part.match.views.clear();
    std::optional<std::vector<NativeQuery>> rest = remainder_of(part);
    part.is_remainder = rest.has_value();
    part.searches = rest ? std::move(*rest) : std::vector{part.native};
    return part;
}

/// The searches for what a partial match lacks. Returns nothing if it is better to send the native query
/// whole.
std::optional<std::vector<NativeQuery>> SourcePlanner::remainder_of(const NativeQueryPlan& part) const {
    if (part.match.views.empty()) return std::nullopt;
    std::vector<const Row*> rows;
    read_views(description_.schema, part.match.views, part.native.region, rows);
    const Paging* paging = description_.results.paging.get();
    const int64_t page_size =
        paging == nullptr ? 0 : paging->page_size().value_or(PageSize{cost_model_.page_size(), false}).rows;
    // Near a site's cap the whole search would have to be split anyway, so any remainder pays.
    const bool is_capped = std::ssize(rows) * 2 >= description_.results.cap.value_or(kUnlimited);
    return remainder(description_.schema, part.native, part.match.missing, rows, is_capped ? 1 : page_size);
}

FetchPlan SourcePlanner::plan_fetch(const std::vector<const Plan*>& plans) const {
    std::vector<NativeQuery> natives;
    bool limited = false;
    for (const Plan* plan : plans) {
        limited = limited || plan->request.is_limited();
        for (const NativeQueryPlan& part : plan->parts)
            natives.insert(natives.end(), part.searches.begin(), part.searches.end());
    }
    return {batched_and_widened(std::move(natives), limited),
            limited && plans.size() == 1 ? plans.front() : nullptr};
}

std::vector<PlannedSearch> SourcePlanner::batched_and_widened(std::vector<NativeQuery> natives,
                                                              bool limited) const {
    std::vector<PlannedSearch> searches =
        in_batches(description_, without_contained(description_.schema, std::move(natives)));
    const QueryOptions& options = context_.options;
    if (options.widen && !options.offline && options.matching != Matching::Exact && !limited) {
        const int64_t spare_requests = context_.budget.max_requests - context_.budget.requests;
        searches =
            widened(description_.schema, cost_model_, std::move(searches), spare_requests, cache_bytes_);
    }
    for (PlannedSearch& search : searches)
        search.may_be_replanned = !limited && options.matching == Matching::Full;
    return searches;
}

SourcePlanner::Replacement SourcePlanner::replan(const PlannedSearch& planned) const {
    std::vector<ViewPtr> views;
    std::vector<NativeQuery> natives;
    for (const PlannedSearch& narrow : planned.is_widened() ? planned.instead_of : std::vector{planned}) {
        for (const NativeQuery& native : narrow.natives) {
            const NativeQueryPlan part = plan_part(0, native, {});
            if (part.reads_cache())
                views.insert(views.end(), part.match.views.begin(), part.match.views.end());
            natives.insert(natives.end(), part.searches.begin(), part.searches.end());
        }
    }
    return {std::move(views), batched_and_widened(std::move(natives), false)};
}

}  // namespace formsql
