#pragma once

#include "wrappers/description/description.hpp"

namespace formsql {

/// What one response says.
struct Page {
    std::string url;
    std::vector<Row> rows = {};
    std::optional<int64_t> total = {};
    std::optional<std::string> onward = {};  ///< the link or the cursor to the next page
    bool truncated = false;                  ///< it says that it has reached the site's limit of rows
    bool is_empty_by_status = false;
    bool asks_for_login = false;
    bool unchanged = false;   ///< status 304
    Headers validators = {};  ///< what to send to be told so
};

/// Throws a source Error, with the URL, for a response that is no page of results.
Page read_page(const Description& description, HttpResponse response);

}  // namespace formsql
