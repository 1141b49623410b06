#include "mediator/engine/hosted_tables.hpp"

#include "base/sqlite/api.hpp"
#include "base/sqlite/database.hpp"
#include "mediator/vtab/host_statement.hpp"

namespace formsql {

HostedTables::HostedTables(sqlite3* connection, const EngineOptions& options, Warn warn)
    : connection_(connection),
      options_(options.query_options),
      warn_(std::move(warn)),
      mediator_(options.mediator) {}

std::shared_ptr<HostedTables> HostedTables::open(sqlite3* connection, const EngineOptions& options,
                                                 Warn warn) {
    if (options.query_options.partial)
        throw usage_error("partial is not offered here, since no row could say that others are missing");
    if (!options.attachments.empty())
        throw usage_error("attach is not offered here; use SQLite's own ATTACH");
    auto hosted = std::make_shared<HostedTables>(connection, options, std::move(warn));
    HostedTables* self = hosted.get();
    SourceTables& tables = self->tables_.emplace(
        connection, self->mediator_.catalog(), [self] { return self->current_scheduler(); }, hosted);
    tables.host_statement = [self] { return self->current_statement(); };
    return hosted;
}

std::vector<HostedTables::Execution> HostedTables::executions() const {
    std::vector<Execution> all;
    for (sqlite3_stmt* statement = sqlite3_next_stmt(connection_, nullptr); statement != nullptr;
         statement = sqlite3_next_stmt(connection_, statement)) {
        if (sqlite3_stmt_busy(statement) != 0)
            all.emplace_back(statement, sqlite3_stmt_status(statement, SQLITE_STMTSTATUS_RUN, 0));
    }
    return all;
}

/// Returns the ScanScheduler that the cursors of the running statement share. A new one is made whenever the
/// set of running statements changes, so that a statement left half read does not pass its rows to a later
/// one.
std::shared_ptr<ScanScheduler> HostedTables::current_scheduler() {
    std::vector<Execution> now = executions();
    if (std::shared_ptr<ScanScheduler> known = scheduler_.lock(); known && now == scheduled_for_)
        return known;
    std::shared_ptr<ScanScheduler> scheduler(new ScanScheduler(mediator_.catalog(), options_, warn_),
                                             [this](ScanScheduler* ended) {
                                                 requests_ += ended->context().budget.requests;
                                                 delete ended;
                                             });
    scheduler->make_blocking();
    scheduler->context().budget.watch = [this](const RequestBudget& /*budget*/) { check_interrupt(); };
    scheduler_ = scheduler;
    scheduled_for_ = std::move(now);
    statement_.reset();
    return scheduler;
}

/// Returns the statement that is opening a cursor, which current_scheduler() has just seen. A statement that
/// its program has left half read has a row ready, and the one that SQLite is working on has none.
std::shared_ptr<HostStatement> HostedTables::current_statement() {
    std::vector<sqlite3_stmt*> candidates;
    for (const auto& [statement, runs] : scheduled_for_) candidates.push_back(statement);
    const auto has_row = [](sqlite3_stmt* statement) { return sqlite3_data_count(statement) > 0; };
    if (!std::all_of(candidates.begin(), candidates.end(), has_row)) std::erase_if(candidates, has_row);
    if (statement_ && candidates == statement_for_) return statement_;
    std::vector<std::string> texts;
    for (sqlite3_stmt* statement : candidates) {
        if (const char* text = sqlite3_sql(statement)) texts.emplace_back(text);
    }
    statement_ = std::make_shared<HostStatement>(connection_, texts, tables_->schemas());
    statement_for_ = std::move(candidates);
    return statement_;
}

/// Throws if sqlite3_interrupt() was called. SQLite 3.40 shows that only by stopping a statement, so this
/// runs a trivial one.
void HostedTables::check_interrupt() const {
    const SqliteStatement probe = try_prepare(connection_, "SELECT 1");
    if ((probe ? sqlite3_step(probe.get()) : sqlite3_errcode(connection_)) == SQLITE_INTERRUPT)
        throw usage_error("interrupted");
}

}  // namespace formsql
