#pragma once

#include "mediator/catalog/catalog.hpp"
#include "mediator/sql/statement.hpp"

struct sqlite3;

namespace formsql {

/// The connection's last error, with its place in `statement` and the nearest known name.
/// `as_written` says whether SQLite was given the statement's own text.
Error sql_error(sqlite3* connection, const sql::Statement& statement, Catalog& catalog, bool as_written);

}  // namespace formsql
