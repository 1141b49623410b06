// Finds, in an HTML page, what its pager shows: a link to a further page of the same list, or a count of its
// rows.
#pragma once

#include "web/html/element.hpp"
#include "wrappers/extract/signs/sign.hpp"

namespace formsql {

/// The link must look like a pager's, and lead to the same search as `url`: "Next" may also be the next month
/// or the next article. A link that reads "2" counts only if `is_unpaged`, as every later page has one too.
std::optional<Sign> pager_link_in(const Element& document, const std::string& url, bool is_unpaged);

/// The count in a text such as "Showing 1 to 10 of 25".
std::optional<Sign> row_count_in(const Element& document);

}  // namespace formsql
