// Matches a query with the one best view, as in section 4 of Lee and Chu, "Towards Intelligent Semantic
// Caching for Web Sources".
#pragma once

#include "cache/matching/match.hpp"

namespace formsql {

/// The paper's MatchType or, if `reasoner` has rules, its Δ-MatchType. Both regions must lie in the
/// reasoner's scope.
MatchType match_type(const Region& query, const Region& view, Reasoner& reasoner, RuleSet& used);

/// The best of views that contain a query: of those that contain no other, the one with the fewest rows.
ViewPtr best_containing(const std::vector<ViewPtr>& views);

/// The best of views that a query contains: of those that no other contains, the one with the most rows.
ViewPtr best_contained(const std::vector<ViewPtr>& views);

/// Sorts `views` by the share of the query's volume that each overlaps, then by rows, both descending.
void sort_by_overlap(const Region& query, std::vector<ViewPtr>& views);

/// The paper's QueryMatching: finds the best view of the best match type.
Match match_best_view(const Schema& schema, const Region& query, ViewFinder& views,
                      const std::vector<Rule>& rules);

}  // namespace formsql
