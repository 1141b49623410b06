#pragma once

#include "mediator/engine/named_options.hpp"
#include "mediator/vtab/source_tables.hpp"

struct sqlite3_stmt;

namespace formsql {

/// The sources as tables of a connection that someone else owns and runs statements on. Those statements
/// cannot be analysed or run again, so each scan takes what SQLite's planner gives, and waits for its rows.
class HostedTables {
public:
    /// The connection keeps the result alive for as long as it has any of the tables.
    static std::shared_ptr<HostedTables> open(sqlite3* connection, const EngineOptions& options, Warn warn);

    HostedTables(sqlite3* connection, const EngineOptions& options, Warn warn);

    size_t count() { return mediator_.catalog().names().size(); }

    /// Sent so far, by statements that have ended.
    int64_t requests() const { return requests_; }

private:
    using Execution = std::pair<sqlite3_stmt*, int>;  // a statement, and how often it has been run

    std::vector<Execution> executions() const;
    std::shared_ptr<ScanScheduler> current_scheduler();
    bool may_collate(std::string_view column);
    void check_interrupt() const;

    sqlite3* connection_;
    QueryOptions options_;
    Warn warn_;
    Mediator mediator_;
    std::optional<SourceTables> tables_;
    std::weak_ptr<ScanScheduler> scheduler_;
    std::vector<Execution> scheduled_for_;
    std::optional<std::vector<Collations>> collations_;  // of those
    int64_t requests_ = 0;
};

}  // namespace formsql
