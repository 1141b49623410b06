// The xBestIndex callback of a source's virtual table. It tells SQLite's planner which conditions a scan
// takes as arguments, and at what cost. SQLite checks all of them again.

#pragma once

#include "mediator/vtab/access.hpp"
#include "mediator/vtab/source_tables.hpp"

struct sqlite3_index_info;

namespace formsql {

/// Fills in `info`, and returns SQLite's result code. A plan that leaves a mandatory column unbound is
/// rejected, so that SQLite looks for another.
int best_index(SourceTable& table, const Schema& schema, sqlite3_index_info& info);

}  // namespace formsql
