#pragma once

#include <unordered_set>

#include "cache/index/held_views.hpp"
#include "wrappers/planning/plan.hpp"
#include "wrappers/planning/statement_context.hpp"
#include "wrappers/source/wrapper.hpp"

namespace formsql {

/// One statement's dealings with one source. It holds on to all that it has fetched, so that nothing is
/// asked twice, whatever the cache keeps.
class SourceReader {
public:
    /// Gives a complete match for a native query from outside the source's own views, or nothing.
    using CrossSourceMatcher = std::function<std::optional<Match>(const NativeQuery&)>;

    SourceReader(Wrapper& wrapper, StatementContext& context, CrossSourceMatcher cross_source_matcher = {});

    Wrapper& wrapper() const { return wrapper_; }
    StatementContext& context() const { return context_; }

    /// Sends nothing and changes nothing. Throws if the form cannot be asked.
    Plan plan(ScanRequest request);

    /// The searches that complete `plans`. It sends nothing either.
    std::vector<PlannedSearch> schedule(const std::vector<const Plan*>& plans);

    /// The rows of a plan that is complete or has been fetched, each as often as the site has it.
    /// They last as long as the plan and this inquiry.
    std::vector<const Row*> read(const Plan& plan);

    /// The same, and counted in the statement's tally and as uses of the cache.
    std::vector<const Row*> answer(const Plan& plan);

    /// Whether a rule that a plan relied on has been contradicted since this was last asked.
    bool lost_a_rule();

    /// All that has been fetched, or taken from the cache in place of a fetch.
    std::vector<ViewPtr> held() {
        return held_.find(Region(), Relation::Overlapping, std::numeric_limits<size_t>::max());
    }

    /// A complete match from what is at hand, whether or not the form could be asked for `region`.
    std::optional<Match> at_hand(const Region& region);

    // What fetching needs.

    /// Whether the rows that `search` is to bring are at hand by now; if in the cache, they are held.
    bool obtain_without_asking(const NativeQuery& search);

    /// What is to be sent in place of `fetch`, given all that has been cached and learnt since it was
    /// planned.
    std::vector<PlannedSearch> replan(const PlannedSearch& fetch);

    void hold(ViewPtr view) { held_.add(std::move(view)); }

    /// Rows from a region that prove nothing about the rest of it.
    void hold_incomplete(ViewPtr view) { incomplete_.push_back(std::move(view)); }

    /// Under --partial: notes that `search` will not be answered, and takes what the cache has of it, however
    /// old.
    void do_without(const NativeQuery& search, const std::string& reason);

private:
    NativeQueryPlan plan_part(size_t conjunction, NativeQuery native, const std::vector<Rule>& rules);
    void plan_remainder(NativeQueryPlan& part);
    std::vector<PlannedSearch> arranged(std::vector<NativeQuery> searches, bool limited);
    std::vector<ViewPtr> views_to_read(const NativeQueryPlan& part, bool with_partial_match);
    std::vector<const Row*> collect(const Plan& plan, bool counting);
    void count(const NativeQueryPlan& part, const std::vector<const Row*>& rows);

    Wrapper& wrapper_;
    StatementContext& context_;
    CrossSourceMatcher cross_source_matcher_;
    const Schema& schema_;
    std::optional<CachedViews> cached_;
    HeldViews held_;
    std::vector<ViewPtr> incomplete_;
    Rules rules_relied_on_;
    std::optional<Region> first_counted_;
    std::unordered_set<std::string> counted_;
    int gaps_ = 0;
};

}  // namespace formsql
