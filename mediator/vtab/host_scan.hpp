// A scan of a source on a connection that another program owns.

#pragma once

#include "mediator/scan/scan_scheduler.hpp"
#include "mediator/vtab/host_statement.hpp"

namespace formsql {

/// The index string of a plan on such a connection. `hidden_read` are the hidden columns that the statement
/// reads from this scan.
std::string host_plan(const Access& access, const std::vector<size_t>& hidden_read);

/// The index string of a plan that cannot be carried out. Its scan fails with `reason`.
std::string refused_host_plan(const Error& reason);

/// Carries out a plan with those of its arguments that `statement` lets it rely on. It blocks until the rows
/// are fetched.
const std::vector<const Row*>* scan_for_host(ScanScheduler& scheduler, HostStatement& statement,
                                             const TableReference& reference, const Schema& schema,
                                             std::string_view plan, sqlite3_value** values);

}  // namespace formsql
