// Parses the SQL in a description's `[[find]]` rules (fragment inclusion dependencies). A rule either relates
// regions of one source, or relates selected columns, usually of two sources.

#pragma once

#include "cache/knowledge/knowledge.hpp"
#include "mediator/analysis/references.hpp"
#include "wrappers/description/description.hpp"

namespace formsql {

/// One side of an Inclusion: SELECT `columns` FROM `source` WHERE `rows`.
struct Projection {
    std::string source;
    std::vector<size_t> columns;
    Dnf rows;
};

/// A rule that every row of `fragment` is also a row of `other` and, if `equal` is set, the reverse. Their
/// columns pair up by position.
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

/// Reads all the rules of a description. Throws a usage Error that gives the file and the line.
Knowledge read_knowledge(const Description& description, const SchemaFinder& schemas);

/// Reads a condition that names only columns of `schema`. With `exact` it must be understood in full;
/// otherwise the result may hold more rows. Throws a usage Error.
Dnf read_condition(std::string_view text, const Schema& schema, bool exact);

}  // namespace formsql
