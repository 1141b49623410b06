#pragma once

#include "base/parsing/tree.hpp"
#include "web/sparql/lexer.hpp"

namespace formsql::sparql {

/// Only what a cache has to know is told apart. In brackets: the children.
enum class Kind : uint8_t {
    Query,       ///< [Projection? Template? From... Group? Grouping? OrderKey... Slice... Values?]
    Update,      ///< [Operation...]
    Operation,   ///< [With? Template... Group?], or one on whole graphs: [Term...]
    Projection,  ///< [(Term | Other)...]
    Template,    ///< [(Triples | Graph)...]
    From,        ///< [Term]
    With,        ///< [Term]
    Group,       ///< [Query], or [(Triples | Filter | Graph | Service | Group | Values | Other)...]
    Graph,       ///< [Term (Group | Template)]
    Service,
    Filter,  ///< [expression]
    Values,
    Grouping,
    OrderKey,    ///< [expression]
    Slice,       ///< LIMIT or OFFSET, and its number
    Triples,     ///< [subject Property...]
    Property,    ///< [(Term | Path) object...]
    Path,        ///< anything but one IRI or variable
    Anonymous,   ///< square brackets: [Property...]
    Collection,  ///< [item...]
    Term,        ///< one token
    Or,
    And,
    Comparison,  ///< [operand Operator operand...]; IN has any number
    Operator,
    Row,   ///< brackets around an expression
    Call,  ///< [argument...]; its first token is the function
    Other,
};

using Node = syntax::Node<Token, Kind>;
using Tree = syntax::Tree<Node>;

/// A query, an update, or a graph pattern with no braces around it. Nothing for what is not SPARQL 1.1, or
/// nests too deep.
std::optional<Tree> parse_query(const Tokens& tokens);
std::optional<Tree> parse_update(const Tokens& tokens);
std::optional<Tree> parse_pattern(const Tokens& tokens);

/// Of a Term node. The word `a` is rdf:type.
Term term_of(const Node& node);

}  // namespace formsql::sparql
