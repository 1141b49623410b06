// Session, a SQLite connection in which every source is a table. It runs and explains statements. Only one
// thread at a time may use it.

#pragma once

#include "mediator/engine/mediator.hpp"
#include "mediator/execution/explain.hpp"
#include "mediator/execution/row_sink.hpp"
#include "mediator/execution/stats.hpp"
#include "mediator/scan/row_origins.hpp"

namespace formsql {

/// How one statement is to be run.
struct StatementOptions {
    QueryOptions query = {};
    Parameters parameters = {};
    Warn warn = [](const std::string&) {};

    /// A callback that runs many times a second during the statement, possibly on another thread. It may
    /// throw to stop the statement.
    std::function<void(const RequestBudget&)> watch = {};

    /// If not null, it receives where the rows came from.
    std::vector<RowOrigin>* origins = nullptr;
};

class Session {
public:
    explicit Session(Mediator& mediator);
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;
    ~Session();

    Mediator& mediator() const { return mediator_; }

    /// A CSV file becomes the table `name`, and a SQLite file the schema `name`, which is only read.
    /// `charset` is that of a CSV file, which is otherwise guessed.
    void attach(const std::string& name, const std::string& path, const Warn& warn = {},
                const std::optional<std::string>& charset = std::nullopt);

    /// The attached tables and their columns.
    std::map<std::string, std::vector<std::string>> local_tables();

    /// Limits the size of any text or blob that a statement makes.
    void limit_value_size(int bytes);

    Stats run(const sql::Statement& statement, const StatementOptions& statement_options, RowSink& sink);

    /// Returns the plan of a statement. It sends no request.
    Explanation explain(const sql::Statement& statement, const StatementOptions& statement_options);

private:
    class SchedulerScope;

    Mediator& mediator_;
    Database database_;
    std::shared_ptr<ScanScheduler> scheduler_;
    SourceTables tables_;
};

}  // namespace formsql
