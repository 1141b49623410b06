// Matches a query with many views at once, which goes beyond the paper's single best view.
#pragma once

#include "cache/matching/match.hpp"

namespace formsql {

/// Covers the rows that `query` wants with as many views as it takes, with cached rows that have the wanted
/// keys, and with what rules prove empty. It uses keys and rules only where views alone fall short.
Match match_all_views(const Schema& schema, const NativeQuery& query, ViewFinder& views,
                      const std::vector<Rule>& rules);

}  // namespace formsql
