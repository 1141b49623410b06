// HostedTables, which makes the sources tables of a SQLite connection that another program owns, as in the
// loadable extension. That program's statements cannot be rewritten or restarted, so each scan uses only the
// constraints that SQLite's planner passes on, and blocks until its rows are fetched.

#pragma once

#include "mediator/engine/named_options.hpp"
#include "mediator/vtab/source_tables.hpp"

struct sqlite3_stmt;

namespace formsql {

class HostedTables {
public:
    /// The connection keeps the result alive for as long as it has any of the tables.
    static std::shared_ptr<HostedTables> open(sqlite3* connection, const EngineOptions& options, Warn warn);

    HostedTables(sqlite3* connection, const EngineOptions& options, Warn warn);

    size_t count() { return mediator_.catalog().names().size(); }

    /// The number of requests sent by the statements that have ended.
    int64_t requests() const { return requests_; }

private:
    using Execution = std::pair<sqlite3_stmt*, int>;  // A running statement, and how often it has been run.

    std::vector<Execution> executions() const;
    std::shared_ptr<ScanScheduler> current_scheduler();
    std::shared_ptr<HostStatement> current_statement();
    void check_interrupt() const;

    sqlite3* connection_;
    QueryOptions options_;
    Warn warn_;
    Mediator mediator_;
    std::optional<SourceTables> tables_;
    std::weak_ptr<ScanScheduler> scheduler_;
    std::vector<Execution> scheduled_for_;
    std::shared_ptr<HostStatement> statement_;  // It is made anew with each scheduler.
    std::vector<sqlite3_stmt*> statement_for_;
    int64_t requests_ = 0;
};

}  // namespace formsql
