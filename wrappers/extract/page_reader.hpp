// Reads the body of a successful response into a Page, and decides whether it is a page of results at all.
#pragma once

#include "wrappers/extract/page.hpp"

namespace formsql {

/// Fills in `page`, and may move from the body. Throws a source Error if the body reports a failure, or has
/// no rows and nothing shows that there are none.
void read_body(const Description& description, HttpResponse& response, const PageExpectation& expected,
               Page& page);

/// Whether a site's message is about paging or about having no results, and not about a failure.
bool speaks_of_the_end(std::string_view message);

}  // namespace formsql
