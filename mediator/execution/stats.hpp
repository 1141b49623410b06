#pragma once

#include "wrappers/planning/statement_context.hpp"

namespace formsql {

/// What one statement took.
struct Stats {
    int64_t requests = 0;
    int64_t bytes = 0;
    int64_t rows = 0;
    double elapsed_ms = 0;
    CacheStats cache_stats = {};
    bool incomplete = false;

    /// One line, as --stats writes it.
    std::string to_json() const;

    /// "12 rows, contained match, 1 request, 3.1 ms".
    std::string summary() const;
};

}  // namespace formsql
