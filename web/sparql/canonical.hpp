#pragma once

#include "web/sparql/footprint.hpp"

namespace formsql::sparql {

/// How triple patterns hang together, whatever their variables are called and whichever terms are constant:
/// each triple is three numbers of nodes.
struct Shape {
    std::vector<std::array<size_t, 3>> triples;

    size_t nodes() const;

    /// "?0 ?1 ?2 . ?0 ?3 ?4", and back.
    std::string text() const;
    static std::optional<Shape> parse(std::string_view text);

    auto operator<=>(const Shape& other) const = default;
};

struct Canonical {
    Shape shape;
    std::vector<Term> nodes;  ///< the variable or the constant at each
};

/// All with one shape, which does not depend on the order of `triples`. There are several if triples with one
/// predicate can change places. Of two inverse properties, the same one is always used.
std::vector<Canonical> canonical_forms(std::vector<Triple> triples, const Inverses& inverses);

}  // namespace formsql::sparql
