#pragma once

#include "cache/knowledge/knowledge.hpp"
#include "mediator/analysis/references.hpp"
#include "wrappers/description/description.hpp"

namespace formsql {

/// SELECT columns FROM source WHERE rows.
struct Projection {
    std::string source;
    std::vector<size_t> columns;
    Dnf rows;
};

/// A fragment inclusion dependency between projections, whose columns pair up by position.
struct Inclusion {
    std::string text;
    Projection fragment;
    Projection other;
    bool equal;
};

struct Knowledge {
    std::vector<Rule> rules;
    std::vector<Inclusion> inclusions;
};

/// Throws a usage Error with the file and the line.
Knowledge read_knowledge(const Description& description, const SchemaFinder& schemas);

/// A condition on one source, which must name only its columns. With `exact` it must be understood in full;
/// otherwise the result may hold more rows. Throws a usage Error.
Dnf read_condition(std::string_view text, const Schema& schema, bool exact);

}  // namespace formsql
