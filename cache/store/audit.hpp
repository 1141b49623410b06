// Audit, which checks that a store's views, tuples, hashes, reference counts and totals agree with each
// other. Pass it all views first, then all tuples.
#pragma once

#include <map>
#include <unordered_map>

#include "cache/store/hash_audit.hpp"
#include "cache/store/store.hpp"

namespace formsql {

class Audit {
public:
    void report(std::string problem);
    void see_view(ViewId id, SourceId source, std::string_view region, int64_t row_count, int64_t bytes,
                  std::string_view members);
    /// `hash` is what tuple_hash() gave. Returns the tuple's source, or 0 if it is in no view.
    SourceId see_tuple(int64_t id, int64_t references, uint64_t hash, std::string_view data);
    void report_changed(int64_t tuple);

    /// Checks the totals that the store has `recorded`, and returns the first few of all the problems found.
    std::vector<std::string> finish(const StoreTotals& recorded) &&;

private:
    struct Holders {
        SourceId source = 0;
        int64_t views = 0;
    };

    std::vector<std::string> problems_;
    std::unordered_map<int64_t, Holders> references_;
    std::map<SourceId, HashAudit> hashes_;
    StoreTotals counted_;
};

}  // namespace formsql
