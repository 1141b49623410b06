// ScanRequest, all that one scan asks of a source. The mediator makes it, from the statement's text and from
// the constraints that SQLite passes on, and the source's planner turns it into a Plan.
#pragma once

#include "base/limits.hpp"
#include "capabilities/regions/region.hpp"

#include <vector>

namespace formsql {

struct ScanRequest {
    /// The rows wanted are those that lie in any of these regions.
    std::vector<Region> conjunctions;
    /// Any subset of the wanted rows with this many rows is enough.
    int64_t limit = kUnlimited;

    bool is_limited() const { return limit != kUnlimited; }
};

}  // namespace formsql
