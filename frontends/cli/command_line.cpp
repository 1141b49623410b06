// The command line of `formsql`: its commands, their options and their help texts.
#include "frontends/cli/commands.hpp"
#include "frontends/cli/terminal.hpp"
#include "mediator/engine/option_values.hpp"

namespace formsql {
namespace {

using Text = const std::string&;

constexpr const char* kFooter = R"(Examples:
  formsql-testbed site --describe sources &
  formsql query "SELECT * FROM flights WHERE org = 'LAX' AND dst = 'DCA'"
  formsql query --help

Exit codes: 0 the answer is complete; 1 a local failure; 2 a mistake in the call, the SQL or a description,
or a limit; 3 a source failed; 4 rows were printed under --partial and may be incomplete.)";

std::vector<std::string> items_of(Text list) {
    std::vector<std::string> items;
    for (const std::string_view item : split(list, ',')) items.emplace_back(trimmed(item));
    return items;
}

void check_proxy_options(const ServeOptions& options) {
    if (!options.sparql.url.empty()) return;
    if (!options.sparql.update_url.empty()) throw usage_error("--sparql-update needs --sparql");
    if (!options.origins.empty())
        throw usage_error("--allow-origin opens only the SPARQL proxy, so it needs --sparql");
}

/// Declares the commands, and which groups of options each has.
class Declarations {
public:
    Declarations(Command root, Invocation& out) : root_(root), out_(out) {
        add_statement_options(add("query", "Run SQL statements, and stop at the first error", query_command))
            .flag("--summary", "Print rows, match, requests and time after each statement, as on a terminal",
                  out.summary);
        add_statement_options(
            add("explain", "Show how a statement would be answered; sends nothing", explain_command));
        add_output_options(
            add_stats_options(add("shell", "Type statements, with history and completion", shell_command)));
        declare_serve();
        add_output_options(
            add("sources", "Show the tables, and what their forms require and accept", sources_command))
            .option("SOURCE", "", "Show this one's columns", out.source);
        add_statement_options(
            add("watch", "Ask again and again, and print rows as they come and go", watch_command))
            .option("--every", "TIME", "The pause between two looks, such as 30s [5m]",
                    [&out](Text given) { out.every = duration_from("--every", given); });
        declare_add();
        declare_learn();
        add_trace_option(
            add_cache_options(add("check", "Try a description against its site, and say what does not hold",
                                  check_command)))
            .option("SOURCE", "", "The source [all]", out.source)
            .pairs("--example", "COLUMN=VALUE",
                   "A value that finds rows, for a mandatory column with no domain", out.learning.examples);
        declare_rules();
        declare_cache();
        root_.footer(kFooter);
    }

private:
    Command add(Text name, Text help, int (*run)(const Invocation&), std::optional<Command> parent = {}) {
        return parent.value_or(root_)
            .add_command(name, help, [&out = out_, run] { out.command = run; })
            .option("--sources", "DIR",
                    "Every DIR/NAME.toml is the table NAME [$FORMSQL_SOURCES, else ./sources]",
                    out_.mediator.sources);
    }

    Command add_cache_options(Command command) {
        MediatorSettings& settings = out_.mediator;
        return command
            .option("--cache", "WHERE",
                    "A file, memory, off or redis://HOST:PORT [$FORMSQL_CACHE, else under $XDG_CACHE_HOME]",
                    settings.cache)
            .option("--cache-size", "N", "Such as 150KB, 2GB or unlimited [1GB]",
                    [&settings](Text given) { settings.cache_size = size_from("--cache-size", given); })
            .option("--policy", "P",
                    fmt::format("What to evict: {} [{}]", join(policy_names(), ", "), kDefaultPolicy),
                    settings.policy);
    }

    Command add_trace_option(Command command) {
        return command.flag("--trace", "Print each request with its status, size and time", out_.trace);
    }

    Command add_query_options(Command command) {
        QueryOptions& query_options = out_.query_options;
        return add_trace_option(add_cache_options(command))
            .option("--matching", "M",
                    "exact, extended, knowledge (one best view) or full (all views together) [full]",
                    [&query_options](Text given) { query_options.matching = matching_from(given); })
            .option(
                "--fetch", "F",
                "narrow: ask for no more than the form forces; auto: widen where it saves requests [auto]",
                [&query_options](Text given) { query_options.widen = widening_from(given); })
            .option("--max-requests", "N", "Refuse a statement that needs more [1000]",
                    [&query_options](Text given) {
                        query_options.max_requests = count_from("--max-requests", given);
                    })
            .flag("--offline", "Send nothing; fail where the cache cannot prove the answer complete",
                  query_options.offline)
            .flag("--partial", "Print what can be had, warn that it may be incomplete, and exit 4",
                  query_options.partial)
            .flag("--refresh", "Ask the sources again", query_options.refresh)
            .pairs("--attach", "NAME=FILE", "A CSV file as table NAME, or a SQLite file as schema NAME",
                   out_.attachments)
            .option("--charset", "NAME", "The charset of attached CSV files, such as windows-1251 [guessed]",
                    [&out = out_](Text given) { out.charset = given; });
    }

    Command add_stats_options(Command command) {
        return add_query_options(command).option(
            "--stats", "FILE", "Append one line of JSON for each statement", out_.stats_file);
    }

    Command add_output_options(Command command) {
        return command
            .option("--format", "F", join(writer_names(), ", ") + " [table on a terminal, else csv]",
                    out_.format)
            .flag("--spreadsheet", "In CSV, put ' before a text that a spreadsheet would run as a formula",
                  out_.spreadsheet);
    }

    Command add_statement_options(Command command) {
        command
            .option("SQL", "", "If not given, it is read from --file or standard input",
                    [&out = out_](Text given) { out.sql = given; })
            .option("--file", "F", "Read the SQL from this file", out_.sql_file);
        return add_output_options(add_stats_options(command));
    }

    Command add_proxy_options(Command command) {
        ProxyOptions& options = out_.serving.sparql;
        return command
            .option("--sparql", "URL", "An endpoint to be a caching proxy for, at /sparql", options.url)
            .option("--sparql-update", "URL", "Where it takes updates [the URL of --sparql]",
                    options.update_url)
            .option("--sparql-ttl", "TIME", "How long its answers are trusted [1h]",
                    [&options](Text given) { options.ttl = duration_from("--sparql-ttl", given); })
            .option("--sparql-cap", "ROWS", "Where it cuts answers with no sign, if that is no round number",
                    [&options](Text given) { options.cap = count_from("--sparql-cap", given, 1); })
            .pairs("--inverse", "IRI=IRI", "Two properties that the endpoint holds as each other's inverse",
                   options.inverses)
            .option("--sparql-slow", "TIME", "Keep and reuse parts of patterns that take this long [50ms]",
                    [&options](Text given) { options.slow = duration_from("--sparql-slow", given); })
            .option("--impact", "X", "Incomplete answers use triples with ln(1 + uses) above this [0]",
                    [&options](Text given) { options.impact = number_from("--impact", given); })
            .option("--epoch", "N", "Those triples are chosen again after so many queries [10]",
                    [&options](Text given) { options.epoch = count_from("--epoch", given, 1); });
    }

    void declare_serve() {
        ServeOptions& options = out_.serving;
        add_proxy_options(
            add_query_options(
                add("serve", "Answer SQL over HTTP, with a web console and a SPARQL proxy", serve_command)))
            .option("--listen", "HOST:PORT", "Any but a loopback address needs a token [127.0.0.1:8080]",
                    [&options](Text given) { read_address(given, options.http); })
            .option("--token", "TEXT", "What clients must send as a bearer token [$FORMSQL_TOKEN]",
                    options.token)
            .option("--allow-host", "NAMES", "Other names of this server, with commas between",
                    [&options](Text given) { options.names = items_of(given); })
            .option("--allow-origin", "ORIGINS",
                    "Sites whose pages may use /sparql, such as https://app.example, with commas between",
                    [&options](Text given) { options.origins = items_of(given); })
            .option("--timeout", "TIME", "The longest that a request may take [1m]",
                    [&options](Text given) {
                        options.timeout = duration_from("--timeout", given);
                        if (options.timeout == Duration()) throw usage_error("--timeout must be more than 0");
                    })
            .option("--max-rows", "N", "Refuse an answer with more [100000]",
                    [&options](Text given) { options.max_rows = count_from("--max-rows", given, 1); })
            .option("--max-body", "N", "Refuse a larger request [1MB]", [&options](Text given) {
                options.http.max_body_bytes = static_cast<size_t>(size_from("--max-body", given));
            });
    }

    void declare_add() {
        AddOptions& options = out_.adding;
        add_trace_option(
            add("add", "Write the descriptions for a site that runs well-known software", add_command))
            .option("KIND", "", "The software [list the kinds]", options.kind)
            .option("URL", "", "The site's first page, or its API", options.url)
            .option("--prefix", "NAME", "Name the tables NAME_... [the kind]", options.prefix)
            .flag("--force", "Replace files that differ", options.replace)
            .option("--format", "F", "Of the list of kinds: " + join(writer_names(), ", "), out_.format)
            .footer("Example: formsql add wordpress https://example.org/blog --prefix blog");
    }

    void declare_learn() {
        LearnOptions& options = out_.learning;
        add_trace_option(
            add_cache_options(
                add("learn", "Draft a description of the search form or the API at a URL", learn_command)))
            .required("URL", "The page with the form, or a request to the API", options.url)
            .pairs("--example", "FIELD=VALUE", "Values that together find several rows", options.examples)
            .option("--name", "TABLE", "The name that it is to be saved under", options.name)
            .option("--form", "CSS", "Which form of the page [the likeliest]", options.form)
            .pairs("--header", "NAME=VARIABLE", "Send a header, with the value of this environment variable",
                   options.headers)
            .pairs("--login", "FIELD=VARIABLE", "Log in first, with the value of this environment variable",
                   options.login)
            .footer(
                "It sends up to about 60 requests, 5 a second, and obeys robots.txt.\nExample: formsql learn "
                "https://example.org/search --example city=Oslo > sources/shops.toml");
    }

    void declare_rules() {
        InductionOptions& options = out_.induction;
        add_cache_options(add("rules", "Induce [[find]] rules from the cached rows", rules_command))
            .required("SOURCE", "The source", out_.source)
            .option("--min-support", "N", "The fewest rows that a rule must rest on [5]",
                    [&options](Text given) { options.min_support = count_from("--min-support", given, 1); })
            .option("--most", "N", "Print no more rules [50]",
                    [&options](Text given) { options.max_rules = count_from("--most", given, 1); })
            .flag("--guess", "Widen each rule to the whole source, and mark it as a guess", out_.guess);
    }

    void declare_cache() {
        const Command cache = root_.add_command("cache", "Look at the cache, or empty it");
        add_output_options(
            add_cache_options(add("list", "Print the cached views", cache_list_command, cache)))
            .option("SOURCE", "", "Only those of this source", out_.source);
        add_output_options(
            add_cache_options(add("stats", "Print the cache's size", cache_stats_command, cache)));
        add_cache_options(
            add("verify", "Check the views and the reference counts", cache_verify_command, cache));
        add_cache_options(add("clear", "Remove everything", cache_clear_command, cache))
            .option("SOURCE", "", "Only the views of this source", out_.source);
        add_cache_options(add("invalidate", "Remove the views of a source that meet a condition",
                              cache_invalidate_command, cache))
            .required("SOURCE", "The source", out_.source)
            .option("--where", "CONDITION", "As in SQL [all views]",
                    [&out = out_](Text given) { out.where = given; });
    }

    Command root_;
    Invocation& out_;
};

}  // namespace

Invocation read_command_line(int count, const char* const* arguments) {
    Invocation invocation;
    Arguments parser("formsql", "SQL over web forms and APIs, through a semantic cache.");
    const Declarations declarations(parser.root(), invocation);
    if (const std::optional<std::string> text = parser.parse(count, arguments)) {
        print(*text);
        return {};
    }
    if (count == 1 && input_is_terminal() && output_is_terminal()) invocation.command = shell_command;
    if (invocation.command == nullptr) throw usage_error("a command is missing\n\n{}", parser.help());
    if (invocation.query_options.offline && invocation.query_options.refresh)
        throw usage_error("--offline and --refresh exclude each other");
    if (invocation.sql && !invocation.sql_file.empty())
        throw usage_error("give the SQL or --file, and not both");
    check_proxy_options(invocation.serving);
    if (invocation.trace) invocation.mediator.trace = [](const std::string& line) { print_note(line); };
    return invocation;
}

}  // namespace formsql
