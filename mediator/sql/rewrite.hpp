#pragma once

#include "mediator/sql/tree.hpp"

namespace formsql::sql {

/// New text in place of a part of the old, which may be empty.
struct Edit {
    std::string_view old_text;
    std::string new_text;
};

/// The edits must lie in `text`, and not overlap.
std::string edited(std::string_view text, std::vector<Edit> edits);

/// The text of `root` with each chain such as 1 <= x <= 2 written with AND; nothing if it has none.
std::optional<std::string> without_chains(const Node& root);

/// For tokens that could not be parsed: one that may be the second operator of a chain, or null.
const Token* possible_chain(const Tokens& tokens);

/// Asks SQLite to treat each WITH table as a view, so that conditions reach the sources inside it.
std::vector<Edit> inlining_ctes(const Node& root);

}  // namespace formsql::sql
