// The syntax tree of a SELECT statement, and the functions that parse one. The tree distinguishes only the
// constructs that can restrict the rows needed from a source.

#pragma once

#include <optional>

#include "base/parsing/tree.hpp"
#include "mediator/sql/lexer.hpp"

namespace formsql::sql {

/// The kinds of node. Square brackets list a node's children.
enum class Kind : uint8_t {
    Query,   ///< [Cte... Core... OrderBy? Limit?]
    Cte,     ///< A WITH table, whose first token is its name: [Query]
    Core,    ///< One SELECT: [Result... Item... Where? Grouping?]
    Values,  ///< A VALUES list, in place of a Core: [Row...]
    Result,  ///< [expression?]
    Item,    ///< An item of FROM: [Join? (Table | Query | Group | Call) Alias? (On | Using)?]
    Join,
    Table,
    Group,  ///< Joins in brackets: [Item...]
    Alias,
    On,
    Using,
    Where,
    Grouping,  ///< GROUP BY, HAVING and WINDOW.
    OrderBy,
    Limit,  ///< [expression expression?]
    Or,
    And,
    Not,
    Order,     ///< <, <=, > or >=, or a chain of them: [operand Operator operand ...]
    Equality,  ///< =, <> and the forms of IS: [operand Operator operand]
    NullTest,  ///< [operand Operator]
    Between,   ///< [operand Operator low high]
    In,        ///< [operand Operator (Query | expression...)]
    Match,     ///< LIKE, GLOB and the like: [operand Operator pattern escape?]
    Operator,
    Column,
    Literal,
    Row,  ///< Brackets around one or more expressions.
    Call,
    Other,
};

using Node = syntax::Node<Token, Kind>;
using Tree = syntax::Tree<Node>;

/// Parses a query. Returns nothing if it is not SQLite's SELECT, nests too deep, or uses one of a few rare
/// forms.
std::optional<Tree> parse_query(const Tokens& tokens);
std::optional<Tree> parse_expression(const Tokens& tokens);

}  // namespace formsql::sql
