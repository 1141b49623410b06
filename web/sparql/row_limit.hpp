// The signs that a SPARQL endpoint has truncated its answer.
#pragma once

#include <cstdint>
#include <string_view>

namespace formsql::sparql {

/// Virtuoso sends this header, with status 200, when an answer reaches its row limit.
constexpr std::string_view kRowLimitHeader = "X-SPARQL-MaxRows";
/// Virtuoso sends this header, with status 200, when it gave up before the answer was complete.
constexpr std::string_view kIncompleteHeader = "X-SQL-State";

/// Whether a row count is a round number. Other endpoints truncate at such numbers without saying so.
constexpr bool looks_like_a_limit(int64_t rows) {
    return rows >= 100 && (rows % 100 == 0 || rows % 250 == 0 || (rows >= 256 && (rows & (rows - 1)) == 0));
}

}  // namespace formsql::sparql
