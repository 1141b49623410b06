// Shell, the interpreter of `formsql shell`. It collects lines into SQL statements and runs them and dot
// commands, whether the lines come from a terminal or from a script.
#pragma once

#include "frontends/cli/statement_runner.hpp"
#include "frontends/shell/completion.hpp"

namespace formsql {

class Shell {
public:
    explicit Shell(const Invocation& invocation) : invocation_(invocation), runner_(invocation) {}

    /// Runs a dot command, or the statements that this line completes. Errors are printed, not thrown.
    void take(const std::string& line);

    /// Runs a last statement that lacks its semicolon.
    void finish();

    /// The lines so far of a statement that has not ended.
    const std::string& pending() const { return pending_; }
    void drop_pending() { pending_.clear(); }

    bool wants_to_quit() const { return quitting_; }

    /// The exit code of the last failure; 0 if there was none.
    int exit_code() const { return exit_code_; }

    Vocabulary vocabulary();

private:
    struct DotCommand;
    static const std::vector<DotCommand>& commands();

    void guarded(const std::function<void()>& work);
    void run_statements(const std::string& script, bool explaining);
    void run_command(std::string_view line);
    void show_help(const std::string& argument);
    void show_tables(const std::string& argument);
    void show_schema(const std::string& argument);
    void set_mode(const std::string& argument);
    void explain(const std::string& argument);
    void show_stats(const std::string& argument);
    void quit(const std::string& argument);

    const Invocation& invocation_;
    StatementRunner runner_;
    std::string pending_;
    bool explaining_ = false;
    bool quitting_ = false;
    int exit_code_ = 0;
    int64_t statements_ = 0;
    int64_t requests_ = 0;
    int64_t requests_saved_ = 0;
};

}  // namespace formsql
