#pragma once

#include "base/text/units.hpp"
#include "web/sparql/condition.hpp"
#include "web/sparql/footprint.hpp"

namespace formsql::sparql {

/// Triple patterns of variables and constants, and the FILTERs over them.
struct Pattern {
    std::vector<Triple> triples;
    std::vector<Condition> conditions = {};

    /// The other FILTERs, token by token. A word or a symbol is a Term with that code.
    std::vector<std::vector<Term>> opaque = {};

    /// In the order in which they first stand.
    std::vector<Term> variables() const;

    /// What goes between the braces. Requires that no FILTER is opaque.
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
    std::string normalised;           ///< the same under other prefixes, spacing and names of variables
    std::vector<Term> variables;      ///< in the order in which `normalised` numbers them
    std::string from;                 ///< its FROM clauses
    std::vector<std::string> graphs;  ///< that a pattern outside GRAPH reads; none for all
    Footprint footprint;

    /// For a SELECT or an ASK of a plain pattern, with plain modifiers.
    std::optional<Pattern> pattern = {};
    Modifiers modifiers = {};
    size_t end_of_projection = 0;  ///< in the text: where more variables can be put
};

/// Nothing for what is not understood, is not deterministic, or calls on a function or a service elsewhere.
std::optional<Query> read_query(std::string_view text, const Dataset& dataset = {});

/// What it may change. Nothing for what is not understood as an update.
std::optional<Footprint> read_update(std::string_view text);

/// Whether a text that is not understood may change the store. It errs towards yes.
bool may_write(std::string_view text);

}  // namespace formsql::sparql
