// Matching: finds the cached views that answer a native query, and the part of it that is still missing.
#pragma once

#include <array>

#include "cache/knowledge/knowledge.hpp"
#include "cache/views/view_finder.hpp"
#include "capabilities/forms/naturalise.hpp"

namespace formsql {

/// How a view relates to a query. The best type comes first.
enum class MatchType : uint8_t { Exact, Containing, Contained, Overlapping, Disjoint };

constexpr std::array<std::string_view, 5> kMatchTypeNames{"exact", "containing", "contained", "overlapping",
                                                          "disjoint"};

/// How thoroughly to search the cache. The first three are the steps of Lee and Chu, and use one best view.
enum class Matching : uint8_t {
    Exact,      ///< Only a view of the same native query matches.
    Extended,   ///< A view of any of the five match types matches.
    Knowledge,  ///< As Extended, with rules.
    Full,       ///< All views and rules are combined, for just the rows that the filter keeps.
};

constexpr std::array<std::string_view, 4> kMatchingNames{"exact", "extended", "knowledge", "full"};

/// What the cache has for one native query.
struct Match {
    MatchType type = MatchType::Disjoint;
    std::vector<ViewPtr> views = {};
    std::string_view why = {};         ///< Why these views were chosen, for `explain`.
    std::vector<Region> missing = {};  ///< The regions that, together with the views, hold every row wanted.
    RuleSet rules = {};
    bool by_knowledge = false;  ///< The match is complete, and would not be without rules or a key.

    /// Some view overlaps the query, so without knowledge the match would be partial.
    bool was_partial = false;

    bool complete() const { return type <= MatchType::Containing; }
};

/// Matches `query` against `views`. The views of a complete match are returned pinned.
Match find_match(const Schema& schema, const NativeQuery& query, ViewFinder& views, Matching matching,
                 const std::vector<Rule>& rules);

}  // namespace formsql
