// Turns an error of SQLite into an Error that shows its position in the statement and, for an unknown name,
// suggests the nearest known one.

#pragma once

#include "mediator/catalog/catalog.hpp"
#include "mediator/sql/statement.hpp"

struct sqlite3;

namespace formsql {

/// Returns the connection's last error. `as_written` says whether SQLite was given the statement's text
/// unchanged; only then is its error offset used.
Error sql_error(sqlite3* connection, const sql::Statement& statement, Catalog& catalog, bool as_written);

}  // namespace formsql
