#pragma once

#include "frontends/cli/invocation.hpp"
#include "frontends/cli/terminal.hpp"

namespace formsql {

/// Runs statements and prints what comes of them, as an Invocation says.
class StatementRunner {
public:
    explicit StatementRunner(const Invocation& invocation);

    Session& session() { return session_; }
    QueryOptions& options() { return statement_options_.query; }

    /// Throws for an unknown one. Empty chooses by where the output goes.
    void set_format(const std::string& format);
    const std::string& format() const { return format_; }
    void set_summary(bool shown) { summary_ = shown; }

    /// Shows progress, stops at Ctrl-C, and appends to the file of --stats.
    Stats run(const sql::Statement& statement, RowSink& sink);

    /// The same, and prints the rows.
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

/// From the argument, the file or standard input.
std::string read_script(const Invocation& invocation);

/// The writer that an Invocation asks for.
std::unique_ptr<Writer> writer_for(const Invocation& invocation, const std::string& format);

/// Prints rows of the program's own as it prints an answer.
void print_rows(Writer& writer, const std::vector<std::string>& columns, const std::vector<Row>& rows);

}  // namespace formsql
