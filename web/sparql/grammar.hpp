// The parser of SPARQL 1.1 queries, updates and graph patterns, and the syntax tree that it builds.
#pragma once

#include "base/parsing/tree.hpp"
#include "web/sparql/lexer.hpp"

namespace formsql::sparql {

/// The kinds of node. Only what a cache needs to know is distinguished. Square brackets list a node's
/// children.
enum class Kind : uint8_t {
    Query,       ///< [Projection? Template? From... Group? Grouping? OrderKey... Slice... Values?]
    Update,      ///< [Operation...]
    Operation,   ///< [With? Template... Group?], or [Term...] for an operation on whole graphs.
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
    Slice,       ///< LIMIT or OFFSET, with its number.
    Triples,     ///< [subject Property...]
    Property,    ///< [(Term | Path) object...]
    Path,        ///< A predicate that is not a single IRI or variable.
    Anonymous,   ///< A blank node in square brackets: [Property...]
    Collection,  ///< [item...]
    Term,        ///< A single token.
    Or,
    And,
    Comparison,  ///< [operand Operator operand...]; IN has any number of operands.
    Operator,
    Row,   ///< An expression in parentheses.
    Call,  ///< [argument...]; the node's first token names the function.
    Other,
};

using Node = syntax::Node<Token, Kind>;
using Tree = syntax::Tree<Node>;

/// These parse a query, an update, and a graph pattern with no braces around it. They return nothing if the
/// tokens are not SPARQL 1.1 or nest too deeply.
std::optional<Tree> parse_query(const Tokens& tokens);
std::optional<Tree> parse_update(const Tokens& tokens);
std::optional<Tree> parse_pattern(const Tokens& tokens);

/// The term of a Term node. The word `a` gives rdf:type.
Term term_of(const Node& node);

}  // namespace formsql::sparql
