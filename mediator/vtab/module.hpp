// The SQLite module of a source's virtual table: the callbacks through which SQLite plans scans and reads
// rows. No exception leaves a callback.

#pragma once

#include "mediator/vtab/source_tables.hpp"

namespace formsql {

/// Registers `table` with the connection, which holds `keep_alive` for as long as it may use the table.
void register_module(sqlite3* connection, SourceTable& table, std::shared_ptr<void> keep_alive);

}  // namespace formsql
