#pragma once

#include <array>

#include "cache/knowledge/knowledge.hpp"
#include "cache/views/view_finder.hpp"
#include "capabilities/forms/naturalise.hpp"

namespace formsql {

/// How a view stands to a query, best first.
enum class MatchType : uint8_t { Exact, Containing, Contained, Overlapping, Disjoint };

constexpr std::array<std::string_view, 5> kMatchTypeNames{"exact", "containing", "contained", "overlapping",
                                                          "disjoint"};

/// How hard to look. The first three are the steps of Lee and Chu, and use one best view.
enum class Matching : uint8_t {
    Exact,      ///< the same native query
    Extended,   ///< any of the five match types
    Knowledge,  ///< those, with rules
    Full,       ///< all views and all rules together, for just the rows that the filter keeps
};

constexpr std::array<std::string_view, 4> kMatchingNames{"exact", "extended", "knowledge", "full"};

/// What the cache has for one native query.
struct Match {
    MatchType type = MatchType::Disjoint;
    std::vector<ViewPtr> views = {};
    std::string_view why = {};         ///< what made these the views, for `explain`
    std::vector<Region> missing = {};  ///< with the views, these hold every row wanted
    RuleSet rules = {};
    bool by_knowledge = false;  ///< complete, and would not be without rules or a key

    bool was_partial = false;  ///< by knowledge, where some view overlaps

    bool complete() const { return type <= MatchType::Containing; }
};

/// The views of a complete match come pinned.
Match find_match(const Schema& schema, const NativeQuery& query, ViewFinder& views, Matching matching,
                 const std::vector<Rule>& rules);

}  // namespace formsql
