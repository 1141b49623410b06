// SignSummary, what the signs on a page amount to, given the rows and pages that have been read.
#pragma once

#include "wrappers/extract/page.hpp"

namespace formsql {

struct SignSummary {
    /// The signs of more rows, without the counts that are met and the links that such a count outweighs.
    std::vector<Sign> of_more = {};
    /// Whether the page says that it is the last, or states a count that is met, and nothing speaks against
    /// it.
    bool says_last = false;
    /// Whether a number that may be a total equals the rows so far, or `says_last` holds.
    bool may_be_last = false;
};

SignSummary summarise_signs(const Page& page, PagePosition position);

/// Whether a number of rows is one that sites choose as a page size.
constexpr bool is_round(int64_t rows) {
    return rows > 0 && (rows % 10 == 0 || rows % 25 == 0 || rows == 15);
}

}  // namespace formsql
