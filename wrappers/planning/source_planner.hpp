// SourcePlanner, which decides for one statement what to read from the cache and what to ask one source.
// It sends nothing and stores nothing: each decision is returned as a value.
#pragma once

#include "wrappers/description/description.hpp"
#include "wrappers/planning/cost_model.hpp"
#include "wrappers/planning/statement_views.hpp"

namespace formsql {

/// Returns a complete match for a native query from the views of other sources, or nothing.
using CrossSourceMatcher = std::function<std::optional<Match>(const NativeQuery&)>;

class SourcePlanner {
public:
    /// What replaces a search that was planned earlier.
    struct Replacement {
        /// The pinned views that hold the rows that the searches leave out.
        std::vector<ViewPtr> views;
        std::vector<PlannedSearch> searches;
    };

    /// `cache_bytes` is the cache's budget, which a widened search must fit. `match_elsewhere` may be empty.
    SourcePlanner(const Description& description, CostModel& cost_model, int64_t cache_bytes,
                  StatementViews& views, const StatementContext& context,
                  CrossSourceMatcher match_elsewhere = {})
        : description_(description),
          cost_model_(cost_model),
          cache_bytes_(cache_bytes),
          views_(views),
          context_(context),
          match_elsewhere_(std::move(match_elsewhere)) {}

    /// Naturalises the request, and matches each native query. Throws if the form cannot be asked.
    Plan plan(ScanRequest request, Rules rules) const;

    /// The searches that complete `plans`, which must outlive the result.
    FetchPlan plan_fetch(const std::vector<const Plan*>& plans) const;

    /// Plans a search again, with all that has been cached and learnt since it was first planned.
    Replacement replan(const PlannedSearch& planned) const;

private:
    NativeQueryPlan plan_part(size_t conjunction, NativeQuery native, const std::vector<Rule>& rules) const;
    std::optional<std::vector<NativeQuery>> remainder_of(const NativeQueryPlan& part) const;
    std::vector<PlannedSearch> batched_and_widened(std::vector<NativeQuery> natives, bool limited) const;

    const Description& description_;
    CostModel& cost_model_;
    int64_t cache_bytes_;
    StatementViews& views_;
    const StatementContext& context_;
    CrossSourceMatcher match_elsewhere_;
};

}  // namespace formsql
