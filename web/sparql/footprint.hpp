#pragma once

#include <map>

#include "web/sparql/grammar.hpp"

// Which triples a query reads, and which an update changes. A result stays right until the two meet (Martin
// et al., Proposition 1). Both err towards more triples.

namespace formsql::sparql {

/// An unbound term stands for any, and no graphs for all.
struct Quad {
    Triple triple = {};
    std::vector<std::string> graphs = {};

    auto operator<=>(const Quad& other) const = default;
};

using Footprint = std::vector<Quad>;

/// Properties that the user declares to be each other's inverse, in both directions.
using Inverses = std::map<Term, Term>;

/// `default_graphs` are those that a pattern outside GRAPH reads.
Footprint footprint_of_query(const Node& query, const std::vector<std::string>& default_graphs);
Footprint footprint_of_update(const Node& update);

/// With the mirror image of each quad whose property has an inverse. Sorted, with none twice.
Footprint with_inverses(Footprint footprint, const Inverses& inverses);

bool may_meet(const Footprint& a, const Footprint& b);

}  // namespace formsql::sparql
