// The `formsql query` and `formsql explain` commands, which run or explain each statement of a script.
#include "frontends/cli/commands.hpp"
#include "frontends/cli/statement_runner.hpp"

namespace formsql {
namespace {

template <class Work>
void for_each_statement(const Invocation& invocation, const Work& work) {
    StatementRunner runner(invocation);
    const std::string script = read_script(invocation);
    catch_interrupts();
    sql::Lexer lexer(script);
    sql::Statement statement{script};
    try {
        while (lexer.next_statement(statement.tokens)) work(runner, statement);
    } catch (const Error& error) {
        if (error.code() != ErrorCode::InvalidSql || invocation.sql_file.empty()) throw;
        ErrorPosition position = error.position();
        position.file = invocation.sql_file;
        throw Error(error.code(), fmt::format("{}: {}", position.file, error.what()), position);
    }
}

}  // namespace

int query_command(const Invocation& invocation) {
    bool incomplete = false;
    for_each_statement(invocation, [&](StatementRunner& runner, const sql::Statement& statement) {
        incomplete = runner.run_and_print(statement).incomplete || incomplete;
    });
    return incomplete ? kExitIncomplete : 0;
}

int explain_command(const Invocation& invocation) {
    for_each_statement(invocation, [](StatementRunner& runner, const sql::Statement& statement) {
        runner.explain(statement);
    });
    return 0;
}

}  // namespace formsql
