// The SearchProtocol of detail pages, whose one term names the page.
#pragma once

#include "wrappers/search/search.hpp"

namespace formsql {

/// A search gives exactly one row, which is all NULL if the site says that there is no such page.
const SearchProtocol& detail_protocol();

}  // namespace formsql
