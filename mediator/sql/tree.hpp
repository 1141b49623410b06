#pragma once

#include <optional>

#include "base/parsing/tree.hpp"
#include "mediator/sql/lexer.hpp"

namespace formsql::sql {

/// Only what restricts a source is told apart. In brackets: the children.
enum class Kind : uint8_t {
    Query,   ///< [Cte... Core... OrderBy? Limit?]
    Cte,     ///< [Query]; its first token is its name
    Core,    ///< one SELECT: [Result... Item... Where? Grouping?]
    Values,  ///< [Row...], in place of a Core
    Result,  ///< [expression?]
    Item,    ///< of FROM: [Join? (Table | Query | Group | Call) Alias? (On | Using)?]
    Join,
    Table,
    Group,  ///< joins in brackets: [Item...]
    Alias,
    On,
    Using,
    Where,
    Grouping,  ///< GROUP BY, HAVING and WINDOW
    OrderBy,
    Limit,  ///< [expression expression?]
    Or,
    And,
    Not,
    Order,     ///< <, <=, > or >=: [operand Operator operand ...]; more than one is a chain
    Equality,  ///< =, <> and the forms of IS: [operand Operator operand]
    NullTest,  ///< [operand Operator]
    Between,   ///< [operand Operator low high]
    In,        ///< [operand Operator (Query | expression...)]
    Match,     ///< LIKE, GLOB and the like: [operand Operator pattern escape?]
    Operator,
    Column,
    Literal,
    Row,  ///< brackets around one expression or more
    Call,
    Other,
};

using Node = syntax::Node<Token, Kind>;
using Tree = syntax::Tree<Node>;

/// Nothing for what is not SQLite's SELECT, nests too deep, or uses one of a few rare forms.
std::optional<Tree> parse_query(const Tokens& tokens);
std::optional<Tree> parse_expression(const Tokens& tokens);

}  // namespace formsql::sql
