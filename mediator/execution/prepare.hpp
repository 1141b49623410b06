// Prepares a statement for SQLite. It rewrites chains such as 1 <= x <= 2, gives each reference to a source
// the restriction that its conditions imply, compiles the result and binds the parameters.

#pragma once

#include "base/sqlite/database.hpp"
#include "mediator/sql/statement.hpp"
#include "mediator/vtab/source_tables.hpp"

namespace formsql {

constexpr int kMaxSqlNesting = 100;

/// A statement that SQLite is ready to run, with its parameters bound and its tables restricted.
struct Prepared {
    SqliteStatement statement;
    std::vector<std::string> columns;
    int64_t stops_after = kUnlimited;  ///< See Analysis::stops_after.
    bool is_repeatable = true;         ///< Whether a second pass would ask for the same scans.
};

/// Throws a usage Error, with its position, for anything but a SELECT that the forms can answer.
Prepared prepare(sqlite3* connection, SourceTables& tables, const sql::Statement& statement,
                 const Parameters& parameters);

}  // namespace formsql
