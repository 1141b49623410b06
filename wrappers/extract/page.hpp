// Page, the content of one response to a search: its rows, its total, and the way to the next page.
#pragma once

#include "wrappers/description/description.hpp"

namespace formsql {

struct Page {
    std::string url;
    std::vector<Row> rows = {};
    std::optional<int64_t> total = {};
    std::optional<std::string> next_page = {};  ///< The link or the cursor to the next page.
    bool truncated = false;                     ///< The response says that it reached the site's row limit.
    bool is_empty_by_status = false;
    bool asks_for_login = false;
    bool unchanged = false;  ///< The status was 304, Not Modified.
    std::optional<Validator> validator = {};
    std::vector<std::string> warnings = {};  ///< What was doubtful in reading the page.
};

/// Reads a response as the description says. Throws a source Error, with the URL, if it is not a page of
/// results.
Page read_page(const Description& description, HttpResponse response);

}  // namespace formsql
