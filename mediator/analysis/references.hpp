#pragma once

#include "mediator/analysis/conditions.hpp"
#include "mediator/analysis/restriction.hpp"

namespace formsql {

/// One place where a statement names a source.
struct Reference {
    const sql::Node* item;  ///< of FROM
    const Schema* schema;
    Restriction restriction = {};
};

struct Analysis {
    std::vector<Reference> references;

    /// The statement stops after this many rows, which it gives as it finds them.
    int64_t stops_after = kUnlimited;
};

/// Null for a table that is no source.
using SchemaFinder = std::function<const Schema*(const std::string& table)>;

/// Finds every reference to a source, and what the conditions around it leave of it.
Analysis analyse(const sql::Node& query, const SchemaFinder& schemas, const Constants& constants);

}  // namespace formsql
