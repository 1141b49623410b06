// Query, what the proxy needs to know about a SPARQL query in order to cache it: its normalised text, the
// triples that it reads and, for a simple query, its pattern and modifiers. Updates are analysed here too.
#pragma once

#include "base/text/units.hpp"
#include "web/sparql/condition.hpp"
#include "web/sparql/footprint.hpp"

namespace formsql::sparql {

/// Triple patterns of variables and constants, and the FILTERs over them.
struct Pattern {
    std::vector<Triple> triples;
    std::vector<Condition> conditions = {};

    /// The FILTERs that are not Conditions, token by token. A word or a symbol is held as a Term.
    std::vector<std::vector<Term>> opaque = {};

    /// The variables of the triples, in order of first appearance.
    std::vector<Term> variables() const;

    /// The pattern's text, without the braces around it. Requires that no FILTER is opaque.
    std::string to_sparql() const;
};

/// What a SELECT does with the solutions of its pattern.
struct Modifiers {
    struct OrderKey {
        Term variable;
        bool descending;
    };

    std::vector<Term> projection;
    bool distinct = false;
    std::vector<OrderKey> order = {};
    int64_t offset = 0;
    int64_t limit = kUnlimited;
};

/// The graphs that a request names beside its query.
struct Dataset {
    std::vector<std::string> default_graphs = {};
    std::vector<std::string> named_graphs = {};
};

/// A query whose answer depends on nothing but the store's triples.
struct Query {
    enum class Form : uint8_t { Select, Ask, Graph };

    Form form;
    /// A text that is the same whatever the declared prefixes, the spacing and the names of variables.
    std::string normalised;
    std::vector<Term> variables;  ///< The variables, in the order in which `normalised` numbers them.
    std::string from;             ///< The text of the FROM clauses.
    /// The graphs that a pattern outside GRAPH reads; empty for all graphs.
    std::vector<std::string> graphs;
    Footprint footprint;
    bool selects_all = false;  ///< Whether it is a SELECT *.

    /// Set only for a SELECT or an ASK that a Pattern and Modifiers can express in full, and that every store
    /// reads alike.
    std::optional<Pattern> pattern = {};
    Modifiers modifiers = {};
    /// The offset in the query's text at which more variables can be selected.
    size_t end_of_projection = 0;
};

/// Analyses a query. Returns nothing if it is not understood, is not deterministic, or calls an extension
/// function or a SERVICE.
std::optional<Query> read_query(std::string_view text, const Dataset& dataset = {});

/// The triples that an update may change; nothing if the text is not understood as an update.
std::optional<Footprint> read_update(std::string_view text);

}  // namespace formsql::sparql
