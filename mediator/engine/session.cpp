#include "mediator/engine/session.hpp"

#include "base/sqlite/api.hpp"

#include "mediator/attach/attach.hpp"

#include "mediator/execution/passes.hpp"

namespace formsql {

/// Gives the session a ScanScheduler for the length of one statement.
class Session::SchedulerScope {
public:
    SchedulerScope(Session& session, const StatementOptions& statement_options) : session_(session) {
        session.scheduler_ = std::make_shared<ScanScheduler>(session.mediator_.catalog(),
                                                             statement_options.query, statement_options.warn);
        session.scheduler_->context().budget.watch = statement_options.watch;
    }
    SchedulerScope(const SchedulerScope&) = delete;
    SchedulerScope& operator=(const SchedulerScope&) = delete;
    ~SchedulerScope() { session_.scheduler_.reset(); }

private:
    Session& session_;
};

Session::Session(Mediator& mediator)
    : mediator_(mediator),
      database_(":memory:", "SQLite"),
      tables_(database_.handle(), mediator.catalog(), [this] { return scheduler_; }) {
    for (const int feature : {SQLITE_DBCONFIG_ENABLE_LOAD_EXTENSION, SQLITE_DBCONFIG_ENABLE_FTS3_TOKENIZER,
                              SQLITE_DBCONFIG_TRUSTED_SCHEMA}) {
        sqlite3_db_config(database_.handle(), feature, 0, nullptr);
    }
    sqlite3_db_config(database_.handle(), SQLITE_DBCONFIG_DEFENSIVE, 1, nullptr);
}

Session::~Session() = default;

void Session::attach(const std::string& name, const std::string& path, const Warn& warn,
                     const std::optional<std::string>& charset) {
    for (const std::string& doubt : attach_file(database_, mediator_.catalog(), name, path, charset)) {
        if (warn) warn(fmt::format("{}: {}", path, doubt));
    }
}

std::map<std::string, std::vector<std::string>> Session::local_tables() {
    std::map<std::string, std::vector<std::string>> tables;
    Database::Query row = database_.query(
        "SELECT iif(t.schema = 'main', '', t.schema || '.') || t.name, c.name FROM pragma_table_list t, "
        "pragma_table_info(t.name, t.schema) c"
        " WHERE t.name NOT LIKE 'sqlite%' AND t.type IN ('table', 'view')");
    while (row.step()) tables[std::string(row.bytes(0))].emplace_back(row.bytes(1));
    return tables;
}

void Session::limit_value_size(int bytes) {
    sqlite3_limit(database_.handle(), SQLITE_LIMIT_LENGTH, bytes);
}

Stats Session::run(const sql::Statement& statement, const StatementOptions& statement_options,
                   RowSink& sink) {
    const Instant start = std::chrono::steady_clock::now();
    const SchedulerScope scope(*this, statement_options);
    const Prepared prepared = prepare(database_.handle(), tables_, statement, statement_options.parameters);
    const int64_t rows = run_passes(prepared, statement, tables_, sink);
    if (statement_options.origins != nullptr) *statement_options.origins = row_origins_of(*scheduler_);
    const StatementContext& context = scheduler_->context();
    const std::chrono::duration<double, std::milli> elapsed = std::chrono::steady_clock::now() - start;
    return {context.budget.requests, context.budget.bytes, rows,
            elapsed.count(),         context.cache_stats,  context.incomplete};
}

Explanation Session::explain(const sql::Statement& statement, const StatementOptions& statement_options) {
    const SchedulerScope scope(*this, statement_options);
    scheduler_->context().is_dry_run = true;
    const Prepared prepared = prepare(database_.handle(), tables_, statement, statement_options.parameters);
    dry_run(prepared, statement, tables_);
    return explanation_of(prepared, tables_);
}

}  // namespace formsql
