// MatchCounter, which records how the cache served a statement: in the statement's statistics, as uses of
// views for the replacement policy, and as savings for the cost model.
#pragma once

#include "wrappers/source/wrapper.hpp"

#include <unordered_set>

namespace formsql {

class MatchCounter {
public:
    MatchCounter(Wrapper& wrapper, StatementContext& context) : wrapper_(wrapper), context_(context) {}

    /// Counts the `rows` that `part` gave. A native query's match is counted once, even if several scans
    /// share it.
    void count(const NativeQueryPlan& part, const std::vector<const Row*>& rows);

private:
    bool is_first_occurrence(const Region& native);
    void count_saving(const NativeQueryPlan& part, int64_t cached_rows);

    Wrapper& wrapper_;
    StatementContext& context_;
    std::optional<Region> first_seen_;
    std::unordered_set<std::string> others_seen_;
};

}  // namespace formsql
