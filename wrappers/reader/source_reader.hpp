// SourceReader, through which one statement reads one source. It is the mediator's way into the wrappers, and
// joins the three steps: a SourcePlanner plans, a Fetcher sends, and StatementViews give the rows.
#pragma once

#include "wrappers/fetch/gaps.hpp"
#include "wrappers/planning/source_planner.hpp"
#include "wrappers/reader/match_counter.hpp"

namespace formsql {

class SourceReader;

/// The searches to send to one source, and the reader that is to hold their results.
struct FetchBatch {
    SourceReader* reader;
    FetchPlan plan;
};

class SourceReader {
public:
    SourceReader(Wrapper& wrapper, StatementContext& context, CrossSourceMatcher match_elsewhere = {});
    SourceReader(const SourceReader&) = delete;
    SourceReader& operator=(const SourceReader&) = delete;

    Wrapper& wrapper() const { return wrapper_; }
    StatementContext& context() const { return context_; }
    StatementViews& views() { return views_; }

    /// Plans a scan by the rules that are in force. It sends nothing. Throws if the form cannot be asked.
    Plan plan(ScanRequest request);
    /// The searches that complete `plans`, which must outlive the result. It sends nothing.
    FetchBatch plan_fetch(const std::vector<const Plan*>& plans) {
        return {this, planner_.plan_fetch(plans)};
    }

    /// Sends the batches concurrently, and stores each search as it completes. Their plans can then be
    /// answered. All the readers must belong to one statement.
    static void fetch(std::vector<FetchBatch> batches);

    /// The rows of a plan that is complete or has been fetched. They are counted in the statistics and as
    /// uses of the cache, and last as long as the plan and this reader.
    std::vector<const Row*> answer(const Plan& plan);
    /// Corrects the answer to `plan` where a row of it has been fetched again since.
    void bring_up_to_date(const Plan& plan, std::vector<const Row*>& rows) {
        views_.bring_up_to_date(plan, rows);
    }

    /// Whether a rule that a plan relied on has been contradicted since the last call.
    bool rule_was_contradicted();

private:
    std::vector<PlannedSearch> replan(const std::vector<PlannedSearch>& deferred);

    Wrapper& wrapper_;
    StatementContext& context_;
    StatementViews views_;
    SourcePlanner planner_;
    Gaps gaps_;
    MatchCounter counter_;
    Rules rules_relied_on_;
    bool has_doubted_key_ = false;
};

}  // namespace formsql
