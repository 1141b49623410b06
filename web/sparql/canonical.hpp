// The canonical form of a set of SPARQL triple patterns, which lets the proxy recognise a pattern whatever
// the order of its triples and the names of its variables.
#pragma once

#include "web/sparql/footprint.hpp"

namespace formsql::sparql {

/// The structure of a set of triple patterns, regardless of the names of the variables and of which terms are
/// constant. Each triple is three node numbers.
struct Shape {
    std::vector<std::array<size_t, 3>> triples;

    size_t nodes() const;

    /// text() writes the shape as "?0 ?1 ?2 . ?0 ?3 ?4", and parse() reads that back.
    std::string text() const;
    static std::optional<Shape> parse(std::string_view text);

    auto operator<=>(const Shape& other) const = default;
};

struct Canonical {
    Shape shape;
    std::vector<Term> nodes;  ///< The variable or the constant at each node.
};

/// The canonical forms of `triples`. They all have one shape, which does not depend on the order of
/// `triples`. There are several if triples with the same predicate can be swapped. Of two inverse properties,
/// the same one is always used.
std::vector<Canonical> canonical_forms(std::vector<Triple> triples, const Inverses& inverses);

}  // namespace formsql::sparql
