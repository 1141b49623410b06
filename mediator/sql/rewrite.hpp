// Rewrites of a statement's text before SQLite compiles it. The main one expands a chain of comparisons such
// as 1 <= x <= 2, which SQLite would read as (1 <= x) <= 2.

#pragma once

#include "mediator/sql/tree.hpp"

namespace formsql::sql {

/// A replacement for a part of a text. An empty `old_text` makes it an insertion.
struct Edit {
    std::string_view old_text;
    std::string new_text;
};

/// Returns `text` with the edits applied. They must point into `text`, and must not overlap. Insertions at
/// one place keep their order.
std::string edited(std::string_view text, std::vector<Edit> edits);

/// Text around a condition that leaves its value as it is, but changes how SQLite's planner reads it.
struct Wrapping {
    std::string_view before;
    std::string_view after;
};

/// The planner makes no use of the condition.
constexpr Wrapping kAsPlainValue{"+(", ")"};

/// The planner uses an operand of an OR by itself, and does not merge it with the others into an IN.
constexpr Wrapping kAsConjunction{"(", " AND 1)"};

/// The condition becomes a correlated subquery, which SQLite tests after the plain conditions. As a WHERE, it
/// still skips the rest of an OR that is already true.
constexpr Wrapping kAsLastCondition{"EXISTS (SELECT 1 WHERE ", ")"};

/// The edits that wrap these conditions. One that lies inside another must come after it.
std::vector<Edit> wrapping(const std::vector<std::pair<const Node*, Wrapping>>& conditions);

/// The text of `root` with each chain written with AND. Returns nothing if it has no chain.
std::optional<std::string> without_chains(const Node& root);

/// Looks for a chain in tokens that could not be parsed. Returns what may be its second operator, or null.
const Token* possible_chain(const Tokens& tokens);

/// The edits that make SQLite treat each WITH table as a view, so that conditions reach the sources inside
/// it.
std::vector<Edit> inlining_ctes(const Node& root);

/// The edits that keep SQLite from dropping the other operands of `AND 0` and `AND x IN ()`. It would still
/// plan the scans, without the conditions that bind their forms.
std::vector<Edit> keeping_false_conjunctions(const Node& root);

}  // namespace formsql::sql
