// Stats, the measurements of one statement: its requests, bytes, rows, time and cache matches.

#pragma once

#include "wrappers/planning/statement_context.hpp"

namespace formsql {

struct Stats {
    int64_t requests = 0;
    int64_t bytes = 0;
    int64_t rows = 0;
    double elapsed_ms = 0;
    CacheStats cache_stats = {};
    bool incomplete = false;

    /// One line of JSON, as --stats writes it.
    std::string to_json() const;

    /// One line for people, such as "12 rows; match: 1 contained; 1 request; 3.1 ms".
    std::string summary() const;
};

}  // namespace formsql
