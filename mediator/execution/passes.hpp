#pragma once

#include "mediator/execution/prepare.hpp"
#include "mediator/execution/row_sink.hpp"

namespace formsql {

/// Runs a statement until a pass misses nothing (see ScanScheduler). Returns the number of rows.
int64_t run_passes(const Prepared& prepared, const sql::Statement& statement, SourceTables& tables,
                   RowSink& sink);

/// Runs one pass and fetches nothing, so that the ScanScheduler has the plans of its first scans.
void dry_run(const Prepared& prepared, const sql::Statement& statement, SourceTables& tables);

}  // namespace formsql
