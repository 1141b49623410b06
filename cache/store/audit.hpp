#pragma once

#include <unordered_map>

#include "cache/store/store.hpp"

namespace formsql {

/// Holds what a store keeps against itself. Show it all views, then all tuples.
class Audit {
public:
    void report(std::string problem);
    void see_view(ViewId id, std::string_view region, int64_t row_count, int64_t bytes,
                  std::string_view members);
    void see_tuple(int64_t id, int64_t references, std::string_view data);

    /// The first few problems.
    std::vector<std::string> finish(const StoreTotals& recorded) &&;

private:
    std::vector<std::string> problems_;
    std::unordered_map<int64_t, int64_t> references_;
    StoreTotals counted_;
};

}  // namespace formsql
