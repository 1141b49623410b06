#pragma once

#include "mediator/vtab/source_tables.hpp"

namespace formsql {

/// Gives SQLite the callbacks of a table. No exception crosses them. The connection holds `kept`
/// for as long as it may call them.
void register_module(sqlite3* connection, SourceTable& table, std::shared_ptr<void> kept);

}  // namespace formsql
