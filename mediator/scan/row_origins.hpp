// RowOrigin, a report of where the rows of one native query came from: how many were read from which cached
// views, and how many were fetched by which searches.

#pragma once

#include "mediator/scan/scan_scheduler.hpp"

namespace formsql {

struct RowOrigin {
    std::string source;
    std::string condition;
    MatchType match;
    Region native = Region::nothing();  ///< It is empty in an entry that sums up several queries.
    int64_t cached_rows = 0;
    int64_t fetched_rows = 0;
    std::vector<std::string> views = {};     ///< The conditions of the first few views that were read.
    std::vector<std::string> searches = {};  ///< The conditions of the first few searches.
};

/// The origins for a statement that has run. After the first few dozen, one entry for each source sums up the
/// rest.
std::vector<RowOrigin> row_origins_of(const ScanScheduler& scheduler);

}  // namespace formsql
