#include "mediator/engine/hosted_tables.hpp"

#include "base/sqlite/api.hpp"
#include "base/sqlite/database.hpp"

namespace formsql {
namespace {

Collations collations_in(std::string_view text) {
    const sql::Tokens tokens = sql::tokenise(text);
    const std::optional<sql::Tree> tree = sql::parse_query(tokens);
    return {tokens, tree ? tree->root : nullptr};
}

/// Prepares `text`. Returns null if that fails.
SqliteStatement statement_on(sqlite3* connection, const char* text) {
    sqlite3_stmt* statement = nullptr;
    sqlite3_prepare_v2(connection, text, -1, &statement, nullptr);
    return SqliteStatement(statement);
}

}  // namespace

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
    tables.is_hosted = true;
    tables.may_collate = [self](std::string_view column) { return self->may_collate(column); };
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
    collations_.reset();
    return scheduler;
}

/// Whether a COLLATE may affect `column`. It checks the running statements, and the temporary views and
/// triggers, since no other view or trigger may use the tables.
bool HostedTables::may_collate(std::string_view column) {
    current_scheduler();  // This resets `collations_` if the running statements have changed.
    if (!collations_) {
        collations_.emplace();
        for (const auto& [statement, runs] : scheduled_for_) {
            if (const char* text = sqlite3_sql(statement)) collations_->push_back(collations_in(text));
        }
        const SqliteStatement stored =
            statement_on(connection_, "SELECT sql FROM sqlite_temp_master WHERE type IN ('view', 'trigger')");
        while (stored && sqlite3_step(stored.get()) == SQLITE_ROW)
            collations_->push_back(
                collations_in(reinterpret_cast<const char*>(sqlite3_column_text(stored.get(), 0))));
    }
    return std::any_of(collations_->begin(), collations_->end(),
                       [&](const Collations& collations) { return collations.may_affect(column); });
}

/// Throws if sqlite3_interrupt() was called. SQLite 3.40 shows that only by stopping a statement, so this
/// runs a trivial one.
void HostedTables::check_interrupt() const {
    const SqliteStatement probe = statement_on(connection_, "SELECT 1");
    if ((probe ? sqlite3_step(probe.get()) : sqlite3_errcode(connection_)) == SQLITE_INTERRUPT)
        throw usage_error("interrupted");
}

}  // namespace formsql
