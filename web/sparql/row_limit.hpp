#pragma once

#include <cstdint>
#include <string_view>

// How to tell that an endpoint has not given all.

namespace formsql::sparql {

/// Virtuoso sends the first with an answer that reaches its row limit, and the second with one that it gave
/// up on, both with status 200.
constexpr std::string_view kCutHeader = "X-SPARQL-MaxRows";
constexpr std::string_view kGivenUpHeader = "X-SQL-State";

/// Other endpoints cut with no sign, at a round number.
constexpr bool looks_like_a_limit(int64_t rows) {
    return rows >= 100 && (rows % 100 == 0 || rows % 250 == 0 || (rows >= 256 && (rows & (rows - 1)) == 0));
}

}  // namespace formsql::sparql
