// Footprint, the triples that a SPARQL query may read or that an update may change. A cached result stays
// valid until an update's footprint overlaps its query's (Martin et al., Proposition 1). A footprint may
// include too many triples, but never too few.
#pragma once

#include <map>

#include "web/sparql/grammar.hpp"

namespace formsql::sparql {

/// A triple pattern in some graphs. An unbound term matches any term, and an empty `graphs` means all graphs.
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

/// Adds the reversed quad of each quad whose property may have an inverse. The result is sorted and has no
/// duplicates.
Footprint with_inverses(Footprint footprint, const Inverses& inverses);

/// Whether some triple may be in both footprints.
bool may_overlap(const Footprint& a, const Footprint& b);

}  // namespace formsql::sparql
