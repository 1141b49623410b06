// Lineages, which resolves the names of a query as SQLite does, through subqueries, WITH tables and aliases.
// For each expression it tells which columns of sources feed it, and how it takes part in a comparison. It
// errs towards more columns.

#pragma once

#include <compare>
#include <unordered_map>

#include "mediator/analysis/local_tables.hpp"
#include "mediator/analysis/references.hpp"

namespace formsql {

/// One column of one reference to a source.
struct ColumnOrigin {
    const sql::Node* item;  ///< The item of the FROM clause.
    const Schema* schema;
    size_t index;

    const Column& column() const { return (*schema)[index]; }
    auto operator<=>(const ColumnOrigin& other) const = default;
};

/// Whether a value has a collation other than BINARY. In a comparison, an explicit one wins.
enum class Collation : uint8_t { Binary, OfColumn, Explicit };

struct Lineage {
    std::vector<ColumnOrigin> origins = {};  ///< They are sorted and distinct.
    Collation collation = Collation::Binary;
    Affinity affinity = Affinity::NoneOrText;

    /// Makes this the lineage of a value that may also be `other`.
    void add(const Lineage& other);
};

struct NamedLineage {
    std::string name;
    Lineage lineage;
};

struct Lineages {
    /// The lineage of an expression. That of a subquery sums up its result columns.
    const Lineage& of(const sql::Node& expression) const;

    /// Whether any value that may be compared has a collation other than BINARY.
    bool has_collations() const;

    std::unordered_map<const sql::Node*, Lineage> expressions;
    std::unordered_map<const sql::Node*, std::vector<NamedLineage>> results;  ///< Those of each Query node.
    std::unordered_map<const sql::Node*, const sql::Node*> items;     ///< The Item that has each Column node.
    std::vector<std::pair<const sql::Node*, const Schema*>> sources;  ///< Each Item that names a source.
    Lineage joined;  ///< The columns that USING and NATURAL compare.
};

/// Resolves `query`. Tables that are not sources are looked up in `connection`.
Lineages trace_lineages(const sql::Node& query, const SchemaFinder& schemas, sqlite3* connection);

}  // namespace formsql
