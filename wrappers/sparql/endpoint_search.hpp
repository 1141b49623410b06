// The search protocol of SPARQL endpoints. An answer that may have been cut at the endpoint's row limit is
// checked against a count. If it is short, it is fetched in parts, split by a hash of its rows. Unlike
// OFFSET, a hash needs no ORDER BY, which endpoints limit too.
#pragma once

#include "wrappers/search/search.hpp"

namespace formsql {

const SearchProtocol& endpoint_protocol();

}  // namespace formsql
