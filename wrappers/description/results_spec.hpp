// ResultsSpec, the `[results]` table of a description, which says how to read a response.
#pragma once

#include "wrappers/description/format.hpp"
#include "wrappers/description/paging.hpp"

namespace formsql {

struct ResultsSpec {
    const Format* format = nullptr;
    std::shared_ptr<const Format> embedding;  ///< Owns `format` if the rows are embedded in another.
    std::optional<Locator> rows;
    /// Whether `rows` locates the answer's only row. With no path, that is the whole document.
    bool is_one_row = false;
    /// What the site counts in its totals, page sizes, offsets and caps, where one item holds several rows.
    std::optional<Locator> items;
    std::optional<Locator> empty;
    std::optional<Locator> total;
    std::optional<Locator> pages;
    std::optional<Locator> more;
    std::optional<Locator> error;
    /// Whether to look for the usual signs of more rows, and for those of a failure.
    bool looks_for_more = true;
    bool looks_for_errors = true;
    std::vector<int> empty_statuses;
    std::shared_ptr<const Paging> paging;  ///< Null if all rows come on one page.
    std::optional<int64_t> cap;
    std::optional<std::string> charset;
};

}  // namespace formsql
