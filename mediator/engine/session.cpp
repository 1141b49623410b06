#include "mediator/engine/session.hpp"

#include "base/sqlite/api.hpp"

#include "mediator/attach/attach.hpp"

#include "mediator/execution/passes.hpp"

namespace formsql {

/// Gives the session a Run for the length of one statement.
class Session::Running {
public:
    Running(Session& session, const Call& call) : session_(session) {
        session.run_ = std::make_shared<Run>(session.mediator_.catalog(), call.options, call.warn);
        session.run_->errand().budget.watch = call.watch;
    }
    Running(const Running&) = delete;
    Running& operator=(const Running&) = delete;
    ~Running() { session_.run_.reset(); }

private:
    Session& session_;
};

Session::Session(Mediator& mediator)
    : mediator_(mediator),
      database_(":memory:", "SQLite"),
      tables_(database_.handle(), mediator.catalog(), [this] { return run_; }) {
    for (const int feature : {SQLITE_DBCONFIG_ENABLE_LOAD_EXTENSION, SQLITE_DBCONFIG_ENABLE_FTS3_TOKENIZER,
                              SQLITE_DBCONFIG_TRUSTED_SCHEMA}) {
        sqlite3_db_config(database_.handle(), feature, 0, nullptr);
    }
    sqlite3_db_config(database_.handle(), SQLITE_DBCONFIG_DEFENSIVE, 1, nullptr);
}

Session::~Session() = default;

void Session::attach(const std::string& name, const std::string& path, const Warn& warn) {
    for (const std::string& doubt : attach_file(database_, mediator_.catalog(), name, path)) {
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

Stats Session::run(const sql::Statement& statement, const Call& call, RowSink& sink) {
    const Instant start = std::chrono::steady_clock::now();
    const Running running(*this, call);
    const Prepared prepared = prepare(database_.handle(), tables_, statement, call.parameters);
    const int64_t rows = run_passes(prepared, statement, tables_, sink);
    if (call.portions != nullptr) *call.portions = portions_of(*run_);
    const Errand& errand = run_->errand();
    const std::chrono::duration<double, std::milli> elapsed = std::chrono::steady_clock::now() - start;
    return {errand.budget.requests, errand.budget.bytes, rows,
            elapsed.count(),        errand.tally,        errand.incomplete};
}

Explanation Session::explain(const sql::Statement& statement, const Call& call) {
    const Running running(*this, call);
    run_->errand().is_rehearsal = true;
    const Prepared prepared = prepare(database_.handle(), tables_, statement, call.parameters);
    rehearse(prepared, statement, tables_);
    return explanation_of(prepared, tables_);
}

}  // namespace formsql
