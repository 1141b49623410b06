// Tells a page that only leads on to the results, by a refresh, from one that must stand as it is.
#pragma once

#include "web/client/page_refresh.hpp"
#include "wrappers/extract/page.hpp"

namespace formsql {

/// The refresh to follow from a response to a search. `page` is nothing if the response could not be read as
/// results. A refresh that speaks of failure is to be followed only in case it leads to the login page.
std::optional<PageRefresh> refresh_to_follow(const Description& description, const HttpResponse& response,
                                             const std::optional<Page>& page,
                                             const PageExpectation& expected);

}  // namespace formsql
