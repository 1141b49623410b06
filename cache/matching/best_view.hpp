#pragma once

#include "cache/matching/match.hpp"

// Section 4 of Lee and Chu, "Towards Intelligent Semantic Caching for Web Sources".

namespace formsql {

/// MatchType or, where `reasoner` has rules, Δ-MatchType. Both regions must lie in its scope.
MatchType match_type(const Region& query, const Region& view, Reasoner& reasoner, RuleSet& used);

/// Among views that contain a query: one that contains no other, with the fewest rows.
ViewPtr best_containing(const std::vector<ViewPtr>& views);

/// Among views that a query contains: one that no other contains, with the most rows.
ViewPtr best_contained(const std::vector<ViewPtr>& views);

/// By the share of the query's volume that each overlaps, then by rows; most first.
void sort_by_overlap(const Region& query, std::vector<ViewPtr>& views);

/// QueryMatching: the best view of the best match type.
Match match_best_view(const Schema& schema, const Region& query, ViewFinder& views,
                      const std::vector<Rule>& rules);

}  // namespace formsql
