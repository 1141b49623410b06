// The one file of the program that sees CLI11.

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "capabilities/text/nearest.hpp"
#include "capabilities/version.hpp"
#include "frontends/cli/commands.hpp"
#include "frontends/cli/terminal.hpp"
#include "frontends/output/writer.hpp"

namespace formsql {
namespace {

constexpr const char* kFooter = R"(Examples:
  formsql query --sources examples/sources "SELECT * FROM flights WHERE org = 'LAX' AND dst = 'DCA'"
  formsql explain "SELECT ..."
  formsql COMMAND --help

Exit codes: 0 the answer is complete; 1 a local failure; 2 a mistake in the call, the SQL or a description,
or a limit; 3 a source failed; 4 rows were printed under --partial and may be incomplete.)";

template <class Names>
size_t position_among(const Names& names, const std::string& option, const std::string& value) {
    const auto found = std::find(names.begin(), names.end(), value);
    if (found != names.end()) return static_cast<size_t>(found - names.begin());
    throw usage_error("{} cannot be '{}'{}", option, value, suggestion(value, {names.begin(), names.end()}));
}

int64_t count_from(const std::string& option, const std::string& value) {
    const std::optional<int64_t> count = value == "unlimited" ? kUnlimited : parse_integer(value);
    if (!count || *count < 0) throw usage_error("{} must be a whole number, and not '{}'", option, value);
    return *count;
}

/// Declares one command, and where its options go.
class Command {
public:
    using Setter = std::function<void(const std::string&)>;

    Command(CLI::App& parent, Invocation& out, const std::string& name, const std::string& help,
            int (*run)(const Invocation&))
        : app_(*parent.add_subcommand(name, help)), out_(out) {
        app_.callback([&out, run] { out.command = run; });
        option("--sources", "DIR", "Every DIR/NAME.toml is the table NAME [$FORMSQL_SOURCES, else ./sources]",
               out.mediator.sources);
    }

    CLI::Option* option(const std::string& name, const std::string& type, const std::string& help,
                        const Setter& set) {
        return app_.add_option_function<std::string>(name, set, help)->type_name(type)->take_last();
    }

    CLI::Option* option(const std::string& name, const std::string& type, const std::string& help,
                        std::string& value) {
        return option(name, type, help, [&value](const std::string& given) { value = given; });
    }

    void repeated(const std::string& name, const std::string& type, const std::string& help,
                  std::vector<std::pair<std::string, std::string>>& pairs) {
        app_.add_option(name, help)
            ->type_name(type)
            ->take_all()
            ->each([&pairs, name, type](const std::string& given) {
                const size_t equals = given.find('=');
                if (equals == 0 || equals == std::string::npos)
                    throw usage_error("{} takes {}, and not '{}'", name, type, given);
                pairs.emplace_back(given.substr(0, equals), given.substr(equals + 1));
            });
    }

    void flag(const std::string& name, const std::string& help, bool& value) {
        app_.add_flag_callback(
            name, [&value] { value = true; }, help);
    }

    Command& with_cache() {
        MediatorSettings& settings = out_.mediator;
        option("--cache", "WHERE", "A file, memory or off [$FORMSQL_CACHE, else under $XDG_CACHE_HOME]",
               settings.cache);
        option("--cache-size", "N", "Such as 150KB, 2GB or unlimited [1GB]",
               [&settings](const std::string& given) {
                   const std::optional<int64_t> size = parse_size(given);
                   if (!size)
                       throw usage_error("--cache-size must be like 150KB, 2GB or unlimited, and not '{}'",
                                         given);
                   settings.cache_size = *size;
               });
        option("--policy", "P",
               fmt::format("What to evict: {} [{}]", join(policy_names(), ", "), kDefaultPolicy),
               settings.policy);
        return *this;
    }

    Command& with_asking() {
        AskOptions& ask = out_.ask;
        option("--matching", "M",
               "exact, extended, knowledge (one best view) or full (all views together) [full]",
               [&ask](const std::string& given) {
                   ask.matching = static_cast<Matching>(position_among(kMatchingNames, "--matching", given));
               });
        option("--fetch", "F",
               "narrow: ask for no more than the form forces; auto: widen where it saves requests [auto]",
               [&ask](const std::string& given) {
                   ask.widen = position_among(std::array{"narrow", "auto"}, "--fetch", given) == 1;
               });
        option("--max-requests", "N", "Refuse a statement that needs more [1000]",
               [&ask](const std::string& given) { ask.max_requests = count_from("--max-requests", given); });
        flag("--offline", "Send nothing; fail where the cache cannot prove the answer complete", ask.offline);
        flag("--partial", "Print what can be had, warn that it may be incomplete, and exit 4", ask.partial);
        flag("--refresh", "Ask the sources again", ask.refresh);
        repeated("--attach", "NAME=FILE", "A CSV file as table NAME, or a SQLite file as schema NAME",
                 out_.attachments);
        option("--stats", "FILE", "Append one line of JSON for each statement", out_.stats_file);
        return with_cache();
    }

    Command& with_output() {
        option("--format", "F", join(writer_names(), ", ") + " [table on a terminal, else csv]", out_.format);
        flag("--spreadsheet", "In CSV, put ' before a text that a spreadsheet would run as a formula",
             out_.spreadsheet);
        return *this;
    }

    Command& with_sql() {
        CLI::Option* sql =
            option("SQL", "", "Statements; if not given, they are read from --file or standard input",
                   [&out = out_](const std::string& given) { out.sql = given; });
        option("--file", "F", "Read the statements from this file", out_.sql_file)->excludes(sql);
        return with_asking().with_output();
    }

    CLI::Option* source(const std::string& help) { return option("SOURCE", "", help, out_.source); }

private:
    CLI::App& app_;
    Invocation& out_;
};

void declare_cache_commands(CLI::App& app, Invocation& out) {
    CLI::App& cache = *app.add_subcommand("cache", "Look at the cache, or empty it");
    Command(cache, out, "list", "Print the cached views", cache_list_command)
        .with_cache()
        .with_output()
        .source("Only those of this source");
    Command(cache, out, "stats", "Print the cache's size", cache_stats_command).with_cache().with_output();
    Command(cache, out, "verify", "Check the views and the reference counts", cache_verify_command)
        .with_cache();
    Command(cache, out, "clear", "Remove everything", cache_clear_command)
        .with_cache()
        .source("Only the views of this source");
    Command invalidate(cache, out, "invalidate", "Remove the views of a source that meet a condition",
                       cache_invalidate_command);
    invalidate.with_cache().source("The source")->required();
    invalidate.option("--where", "CONDITION", "As in SQL [all views]",
                      [&out](const std::string& given) { out.where = given; });
}

void declare_commands(CLI::App& app, Invocation& out) {
    Command(app, out, "query", "Run SQL statements, and stop at the first error", query_command)
        .with_sql()
        .flag("--summary", "Print rows, match, requests and time after each statement, as on a terminal",
              out.summary);
    Command(app, out, "explain", "Show how a statement would be answered; sends nothing", explain_command)
        .with_sql();
    Command(app, out, "sources", "Show the tables, and what their forms require and accept", sources_command)
        .with_output()
        .source("Show this one's columns");
    declare_cache_commands(app, out);
}

/// Names what was not understood, and the nearest command or option.
Error unknown_argument(const CLI::App& app) {
    const std::string given = app.remaining(true).empty() ? "" : app.remaining(true).front();
    const CLI::App* command = &app;
    while (!command->get_subcommands().empty()) command = command->get_subcommands().front();
    std::vector<std::string> known;
    if (given.starts_with('-')) {
        for (const CLI::Option* option :
             command->get_options([](const CLI::Option* own) { return own->nonpositional(); }))
            known.push_back(option->get_name());
        return usage_error("unknown option '{}'{}", given,
                           command == &app ? "; options follow the command" : suggestion(given, known));
    }
    for (const CLI::App* own : command->get_subcommands([](const CLI::App* /*any*/) { return true; }))
        known.push_back(own->get_name());
    if (known.empty()) return usage_error("one argument too many: '{}'; put SQL in quotes", given);
    return usage_error("unknown command '{}'{}", given, suggestion(given, known));
}

}  // namespace

Invocation read_command_line(int count, const char* const* arguments) {
    Invocation invocation;
    CLI::App app("SQL over web forms and APIs, through a semantic cache.", "formsql");
    app.get_formatter()->column_width(26);
    app.require_subcommand(0, 1);
    app.set_version_flag("--version", "formsql " + std::string(version()));
    declare_commands(app, invocation);
    app.footer(kFooter);
    try {
        app.parse(count, arguments);
    } catch (const CLI::Success& done) {
        app.exit(done);
        return {};
    } catch (const CLI::ExtrasError&) {
        throw unknown_argument(app);
    } catch (const CLI::ParseError& error) {
        throw usage_error("{}; see --help", error.what());
    }
    if (invocation.command == nullptr) throw usage_error("a command is missing\n\n{}", app.help());
    if (invocation.ask.offline && invocation.ask.refresh)
        throw usage_error("--offline and --refresh exclude each other");
    return invocation;
}

}  // namespace formsql
