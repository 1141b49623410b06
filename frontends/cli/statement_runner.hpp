// StatementRunner, which runs SQL statements for the command line and the shell, and prints their rows, plans
// and statistics as an Invocation asks.
#pragma once

#include "frontends/cli/invocation.hpp"
#include "frontends/cli/terminal.hpp"

namespace formsql {

class StatementRunner {
public:
    explicit StatementRunner(const Invocation& invocation);

    Session& session() { return session_; }
    QueryOptions& options() { return statement_options_.query; }

    /// Sets the output format, and throws if it is unknown. An empty name means table on a terminal, and CSV
    /// otherwise.
    void set_format(const std::string& format);
    const std::string& format() const { return format_; }
    void set_summary(bool shown) { summary_ = shown; }

    /// Runs a statement into `sink`. It shows progress, stops at Ctrl-C, and appends to the --stats file.
    Stats run(const sql::Statement& statement, RowSink& sink);

    /// Runs a statement as run() does, and prints its rows.
    Stats run_and_print(const sql::Statement& statement);

    void explain(const sql::Statement& statement);

private:
    const Invocation& invocation_;
    std::string format_;
    std::unique_ptr<Writer> writer_;
    bool summary_;
    bool printed_ = false;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> stats_file_{nullptr, std::fclose};
    Mediator mediator_;
    Session session_;
    StatementOptions statement_options_;
};

/// Reads the SQL from the argument, from --file or from standard input.
std::string read_script(const Invocation& invocation);

/// The writer that an Invocation asks for.
std::unique_ptr<Writer> writer_for(const Invocation& invocation, const std::string& format);

/// Prints rows that do not come from a statement, in the same way as an answer.
void print_rows(Writer& writer, const std::vector<std::string>& columns, const std::vector<Row>& rows);

}  // namespace formsql
