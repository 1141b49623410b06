// The analysis of a parsed query. It finds each reference to a source, and derives from the conditions around
// it which rows of the source the query can need.

#pragma once

#include "mediator/analysis/conditions.hpp"
#include "mediator/analysis/restriction.hpp"

namespace formsql {

/// One place where a statement names a source.
struct Reference {
    const sql::Node* item;  ///< The item of the FROM clause.
    const Schema* schema;
    Restriction restriction = {};
};

struct Analysis {
    std::vector<Reference> references;

    /// The statement returns rows as it finds them and stops after this many (LIMIT plus OFFSET). It is
    /// kUnlimited if the statement may have to read all rows first.
    int64_t stops_after = kUnlimited;
};

/// Returns the schema of a table, or null if the table is not a source.
using SchemaFinder = std::function<const Schema*(const std::string& table)>;

Analysis analyse(const sql::Node& query, const SchemaFinder& schemas, const Constants& constants);

}  // namespace formsql
