#include "frontends/shell/shell.hpp"

#include <csignal>

#include "base/text/suggestion.hpp"
#include "base/text/unicode.hpp"
#include "frontends/cli/commands.hpp"
#include "mediator/catalog/overview.hpp"
#include "mediator/engine/option_values.hpp"

namespace formsql {
namespace {

bool ends_a_statement(std::string_view script) {
    sql::Lexer lexer(script);
    bool ended = true;
    for (sql::Tokens tokens; lexer.next_statement(tokens);) ended = lexer.terminated();
    return ended;
}

bool is_on(const std::string& command, const std::string& argument) {
    return choice_from(command, argument, {"off", "on"}) == 1;
}

std::vector<Vocabulary::Column> columns_in(const Description& description) {
    std::vector<Vocabulary::Column> columns;
    for (size_t i = 0; i < description.schema.size(); ++i) {
        Vocabulary::Column& column = columns.emplace_back(Vocabulary::Column{description.schema[i].name});
        for (const Value& value : description.columns[i].listed) column.values.push_back(value.to_sql());
        for (const auto& code : description.columns[i].spelling.codes)
            column.values.push_back(code.first.to_sql());
    }
    return columns;
}

}  // namespace

struct Shell::DotCommand {
    std::string name;
    std::string arguments;
    std::string help;
    void (Shell::*run)(const std::string&);
};

const std::vector<Shell::DotCommand>& Shell::commands() {
    static const std::vector<DotCommand> all{
        {".tables", "", "List the tables", &Shell::show_tables},
        {".schema", "[TABLE]", "Show columns, and what the form requires and accepts", &Shell::show_schema},
        {".mode", "[FORMAT]", "Show or set the format: " + join(writer_names(), ", "), &Shell::set_mode},
        {".explain", "SQL|on|off", "Show the plan of one statement, or of all from now on", &Shell::explain},
        {".stats", "[on|off]", "Show totals, or switch the line after each answer", &Shell::show_stats},
        {".help", "", "Show this", &Shell::show_help},
        {".quit", "", "Leave, as Ctrl-D does", &Shell::quit},
        {".exit", "", "", &Shell::quit},
    };
    return all;
}

void Shell::guarded(const std::function<void()>& work) {
    try {
        work();
        flush_output();
    } catch (const Error& error) {
        print_error(error.what());
        exit_code_ = static_cast<int>(error.kind());
    } catch (const Interrupted&) {
        if (!input_is_terminal() || caught_interrupt() != SIGINT) throw;
        take_interrupt();
        print_note("\ninterrupted; searches that were complete stay cached");
    }
}

void Shell::take(const std::string& line) {
    if (pending_.empty() && trimmed(line).starts_with('.'))
        return guarded([&] { run_command(trimmed(line)); });
    if (pending_.empty() && has_word("help quit exit", trimmed(line)))
        return run_command("." + std::string(trimmed(line)));
    pending_ += line;
    if (ends_a_statement(pending_)) finish();
}

void Shell::finish() {
    std::string script;
    script.swap(pending_);
    guarded([&] { run_statements(script, explaining_); });
}

void Shell::run_statements(const std::string& script, bool explaining) {
    sql::Lexer lexer(script);
    for (sql::Statement statement{script}; lexer.next_statement(statement.tokens);) {
        const bool asks_for_plan = statement.tokens.size() > 1 && statement.tokens.front().is("explain");
        if (asks_for_plan) statement.tokens.erase(statement.tokens.begin());
        if (explaining || asks_for_plan) {
            runner_.explain(statement);
            continue;
        }
        const Stats stats = runner_.run_and_print(statement);
        ++statements_;
        requests_ += stats.requests;
        requests_saved_ += stats.cache_stats.requests_saved;
        if (stats.incomplete) exit_code_ = kExitIncomplete;
    }
}

void Shell::run_command(std::string_view line) {
    if (line.ends_with(';')) line.remove_suffix(1);
    const std::string_view name = line.substr(0, line.find_first_of(" \t"));
    std::vector<std::string> names;
    for (const DotCommand& command : commands()) {
        if (command.name == name) return (this->*command.run)(std::string(trimmed(line.substr(name.size()))));
        names.push_back(command.name);
    }
    throw usage_error("unknown command '{}'{}", name, suggestion(name, names));
}

void Shell::show_help(const std::string& /*argument*/) {
    for (const DotCommand& command : commands()) {
        if (!command.help.empty())
            print(fmt::format("{:<21} {}\n", command.name + " " + command.arguments, command.help));
    }
    print(
        "A statement ends with a semicolon. Tab completes, Ctrl-R searches the history, and Ctrl-C "
        "cancels.\n");
}

void Shell::show_tables(const std::string& /*argument*/) {
    Overview overview = overview_of(runner_.session().mediator().catalog());
    for (const auto& table : runner_.session().local_tables())
        overview.rows.push_back({table.first, "", "attached"});
    print_rows(*writer_for(invocation_, runner_.format()), overview.columns, overview.rows);
}

void Shell::show_schema(const std::string& argument) {
    Catalog& catalog = runner_.session().mediator().catalog();
    for (const auto& [table, columns] : runner_.session().local_tables()) {
        if (argument.empty() || equal_folded(table, argument))
            print(printable(fmt::format("{} (attached): {}", table, join(columns, ", "))) + "\n");
        if (equal_folded(table, argument)) return;
    }
    for (const std::string& name : argument.empty() ? catalog.names() : std::vector{argument}) {
        guarded([&] {
            const Description& description = catalog.outline(name);
            const Overview overview = overview_of(description);
            print(
                printable(description.name() + (description.about.empty() ? "" : ": " + description.about)) +
                "\n");
            print_rows(*writer_for(invocation_, runner_.format()), overview.columns, overview.rows);
            if (argument.empty()) print("\n");
        });
    }
}

void Shell::set_mode(const std::string& argument) {
    if (argument.empty()) return print(runner_.format() + "\n");
    choice_from(".mode", argument, writer_names());
    runner_.set_format(argument);
}

void Shell::explain(const std::string& argument) {
    if (argument.find_first_of(" \t") != std::string::npos) return run_statements(argument, true);
    if (!argument.empty()) explaining_ = is_on(".explain", argument);
    print_note(explaining_ ? "Statements are explained, and not run, until `.explain off`."
                           : "Statements are run.");
}

void Shell::show_stats(const std::string& argument) {
    if (!argument.empty()) return runner_.set_summary(is_on(".stats", argument));
    Cache* cache = runner_.session().mediator().cache();
    const StoreTotals totals = cache != nullptr ? cache->totals() : StoreTotals();
    print_rows(*writer_for(invocation_, runner_.format()),
               {"statements", "requests", "requests_saved", "cached_views", "cached_bytes"},
               {{statements_, requests_, requests_saved_, totals.views, totals.bytes}});
}

void Shell::quit(const std::string& /*argument*/) {
    quitting_ = true;
}

Vocabulary Shell::vocabulary() {
    Vocabulary words;
    Catalog& catalog = runner_.session().mediator().catalog();
    for (const std::string& name : catalog.names()) {
        try {
            words.tables[name] = columns_in(catalog.outline(name));
        } catch (const Error&) {
            words.tables[name];  // The error is reported when the table is used.
        }
    }
    for (const auto& [table, columns] : runner_.session().local_tables()) {
        for (const std::string& column : columns) words.tables[table].push_back({column});
    }
    for (const DotCommand& command : commands()) words.commands[command.name];
    for (const auto& table : words.tables) words.commands[".schema"].push_back(table.first);
    words.commands[".mode"] = writer_names();
    words.commands[".stats"] = {"off", "on"};
    return words;
}

}  // namespace formsql
