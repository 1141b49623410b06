#pragma once

#include "wrappers/site/search.hpp"

namespace formsql {

/// As run_search, for a SPARQL endpoint. An answer that may have been cut at the endpoint's row limit is held
/// against a count, and if it is short, fetched in parts by a hash of its rows. Unlike OFFSET, that needs no
/// order, which stores limit too.
void run_endpoint_search(SiteSession& site, const RequestGroupPtr& group, Search search,
                         std::function<void(SearchResult)> done);

}  // namespace formsql
