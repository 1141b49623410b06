// Audit, which checks that a store's views, tuples, reference counts and totals agree with each other. Pass
// it all views first, then all tuples.
#pragma once

#include <unordered_map>

#include "cache/store/store.hpp"

namespace formsql {

class Audit {
public:
    void report(std::string problem);
    void see_view(ViewId id, std::string_view region, int64_t row_count, int64_t bytes,
                  std::string_view members);
    void see_tuple(int64_t id, int64_t references, std::string_view data);

    /// Checks the totals that the store has `recorded`, and returns the first few of all the problems found.
    std::vector<std::string> finish(const StoreTotals& recorded) &&;

private:
    std::vector<std::string> problems_;
    std::unordered_map<int64_t, int64_t> references_;
    StoreTotals counted_;
};

}  // namespace formsql
