#pragma once

#include "mediator/scan/scan_scheduler.hpp"

namespace formsql {

/// Where the rows of one native query came from.
struct RowOrigin {
    std::string source;
    std::string condition;
    MatchType match;
    Region native = Region::nothing();  ///< empty in a sum
    int64_t cached_rows = 0;
    int64_t fetched_rows = 0;
    std::vector<std::string> views = {};     ///< the conditions of those read
    std::vector<std::string> searches = {};  ///< and of what was missing
};

/// Of a statement that has run. After the first few dozen, one for each source sums up the rest.
std::vector<RowOrigin> row_origins_of(const ScanScheduler& scheduler);

}  // namespace formsql
