// Runs a prepared statement in passes. A pass records the scans whose rows must be fetched. They are then
// fetched concurrently, and the statement starts again. The first pass that misses no rows gives the answer.

#pragma once

#include "mediator/execution/prepare.hpp"
#include "mediator/execution/row_sink.hpp"

namespace formsql {

/// Runs passes until one is complete. Returns the number of rows.
int64_t run_passes(const Prepared& prepared, const sql::Statement& statement, SourceTables& tables,
                   RowSink& sink);

/// Runs one pass and fetches nothing, so that the ScanScheduler has the plans of its first scans.
void dry_run(const Prepared& prepared, const sql::Statement& statement, SourceTables& tables);

}  // namespace formsql
