#pragma once

#include <deque>
#include <optional>
#include <span>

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

struct Node {
    Kind kind;
    std::span<const Token> tokens;
    const Node* first = nullptr;  ///< child
    const Node* next = nullptr;   ///< sibling
    uint32_t height = 1;

    std::string_view text() const { return text_of(tokens.front(), tokens.back()); }

    /// Whether one of its tokens is this word or symbol.
    bool has(std::string_view word) const;

    /// The first child of a kind; null if there is none.
    const Node* child(Kind wanted) const;
    std::vector<const Node*> children() const;
    std::vector<const Node*> children(Kind wanted) const;

    /// What is inside any brackets around a single expression.
    const Node& bare() const;

    /// Whether `test` holds for this or a node below it.
    template <class Test>
    bool any(const Test& test) const {
        if (test(*this)) return true;
        for (const Node* node = first; node != nullptr; node = node->next) {
            if (node->any(test)) return true;
        }
        return false;
    }
};

/// It points into the tokens that it was parsed from.
struct Tree {
    std::deque<Node> nodes;
    const Node* root = nullptr;
};

/// Nothing for what is not SQLite's SELECT, nests too deep, or uses one of a few rare forms.
std::optional<Tree> parse_query(const Tokens& tokens);
std::optional<Tree> parse_expression(const Tokens& tokens);

}  // namespace formsql::sql
