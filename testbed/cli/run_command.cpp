// The command `formsql-testbed run`, which replays statements under every combination of the settings given.

#include <unistd.h>

#include "base/text/files.hpp"
#include "testbed/cli/commands.hpp"
#include "testbed/cli/source_options.hpp"
#include "testbed/experiments/batch.hpp"
#include "testbed/experiments/clairvoyant.hpp"
#include "testbed/experiments/records.hpp"
#include "testbed/generator/generator.hpp"

namespace formsql {
namespace {

using Text = const std::string&;

/// The options of the command. The strings with plural names, except `sources`, are comma-separated lists.
struct RunOptions {
    std::string file;
    std::string presets = "sem-sem";
    std::string seeds = "1";
    int64_t count = 1000;
    std::string sources;
    std::string source;
    NamedValues values;
    std::string sizes = "50KB";
    std::string policies = "lru";
    std::string matchings;
    std::string fetches = "narrow";
    std::string knowledge_sizes = "own";
    size_t window = 100;
    Duration latency{};
    size_t jobs = 1;
    std::string format = isatty(STDOUT_FILENO) != 0 ? "table" : "csv";
};

std::vector<std::string> items_of(const std::string& list) {
    std::vector<std::string> items;
    for (const std::string_view item : split(list, ',')) items.emplace_back(trimmed(item));
    return items;
}

void set_policy(Trial& trial, Text name) {
    if (name != kClairvoyant) make_policy(name);
    trial.policy = name;
}

void set_knowledge(Trial& trial, Text size) {
    if (size != "own") trial.knowledge = number_from("--knowledge", size.substr(0, size.find('%')));
}

std::vector<Trial> trials_of(const RunOptions& options) {
    std::vector<Trial> trials{{.window = options.window}};
    const auto vary = [&](Text list, const std::function<void(Trial&, Text)>& set) {
        const std::vector<Trial> previous = std::move(trials);
        trials.clear();
        for (const Trial& trial : previous) {
            for (Text item : items_of(list)) set(trials.emplace_back(trial), item);
        }
    };
    const char* usual_matching = options.knowledge_sizes == "own" ? "extended" : "knowledge";
    vary(options.sizes, [](Trial& trial, Text size) {
        trial.cache_size = size == "off" ? std::nullopt : std::optional(size_from("--cache-size", size));
    });
    vary(options.policies == "all" ? join(policy_names(), ",") + "," + std::string(kClairvoyant)
                                   : options.policies,
         set_policy);
    vary(options.matchings.empty() ? usual_matching : options.matchings,
         [](Trial& trial, Text name) { trial.matching = matching_from(name); });
    vary(options.fetches, [](Trial& trial, Text name) { trial.widen = widening_from(name); });
    vary(options.knowledge_sizes, set_knowledge);
    return trials;
}

struct Script {
    std::string name;
    uint64_t seed;
    std::vector<std::string> statements = {};
};

Script script_in(const std::string& file) {
    const std::string text = file == "-" ? read_text(stdin, "standard input") : read_text_file(file);
    Script script{std::filesystem::path(file).filename(), 0};
    sql::Lexer lexer(text);
    for (sql::Tokens tokens; lexer.next_statement(tokens);)
        script.statements.emplace_back(sql::text_of(tokens.front(), tokens.back()));
    if (script.statements.empty()) throw usage_error("{} has no statement", file);
    return script;
}

std::vector<Script> scripts_of(const RunOptions& options, TestSources& subject) {
    if (!options.file.empty()) return {script_in(options.file)};
    const Description& description = subject.description(options.source);
    std::vector<Script> scripts;
    for (Text preset : options.presets == "all" ? kPresets : items_of(options.presets)) {
        for (Text seed : items_of(options.seeds)) {
            GeneratorOptions generator{.seed = static_cast<uint64_t>(count_from("--seed", seed)),
                                       .count = options.count,
                                       .values = options.values};
            generator.use_preset(preset);
            scripts.push_back({preset, generator.seed});
            for (const Region& query : generate(description, generator))
                scripts.back().statements.push_back(statement_for(query, description.schema));
        }
    }
    return scripts;
}

std::vector<Outcome> outcomes_of(const RunOptions& options) {
    const std::vector<Trial> trials = trials_of(options);
    TestSources subject(options.sources, options.latency);
    const std::vector<Script> scripts = scripts_of(options, subject);
    int64_t replays = 1;
    for (const Trial& trial : trials) replays += replays_in(trial);
    ProgressBar progress(replays * std::ssize(scripts) * std::ssize(scripts.front().statements));
    std::vector<Outcome> outcomes(scripts.size() * trials.size());
    for (size_t i = 0; i < scripts.size(); ++i) {
        const TestSet set =
            make_test_set(subject, scripts[i].name, scripts[i].seed, scripts[i].statements, progress.tick());
        in_parallel(trials.size(), options.jobs, [&](size_t trial) {
            outcomes[i * trials.size() + trial] = replay(subject, set, trials[trial], progress.tick());
        });
    }
    return outcomes;
}

}  // namespace

void declare_run(Command root, Action& chosen) {
    const auto options = std::make_shared<RunOptions>();
    Command command = root.add_command(
        "run", "Replay statements under every combination of the settings given, and check each answer",
        [&chosen, options] {
            chosen = [options] { write_output(records_text(outcomes_of(*options), options->format)); };
        });
    command.option("FILE", "", "A file of SQL, or - for standard input [a generated set]", options->file)
        .option("--preset", "LIST", "Sets to generate, or all [sem-sem]", options->presets)
        .option("--seed", "LIST", "Their seeds [1]", options->seeds)
        .option("--count", "N", "Their length [1000]",
                [options](Text given) { options->count = bounded_count("--count", given); })
        .option("--cache-size", "LIST", "Sizes, unlimited or off [50KB]", options->sizes)
        .option("--policy", "LIST", join(policy_names(), ", ") + ", clairvoyant, or all [lru]",
                options->policies)
        .option("--matching", "LIST",
                "exact, extended, knowledge, full [extended; with --knowledge, knowledge]",
                options->matchings)
        .option("--fetch", "LIST", "narrow, auto [narrow]", options->fetches)
        .option("--knowledge", "LIST",
                "Induced rules, in per cent of the views; or own, for the description's [own]",
                options->knowledge_sizes)
        .option("--window", "N", "The queries of the sliding window [100]",
                [options](Text given) {
                    options->window = static_cast<size_t>(count_from("--window", given, 1));
                })
        .option("--latency", "TIME", "Of the testbed's own sites [0]",
                [options](Text given) { options->latency = duration_from("--latency", given); })
        .option(
            "--jobs", "N", "Replays at a time; each keeps a site's rate on its own [1]",
            [options](Text given) { options->jobs = static_cast<size_t>(count_from("--jobs", given, 1)); })
        .option("--format", "F", "table, csv or json [table on a terminal, else csv]",
                [options](Text given) {
                    options->format = kRecordFormats[choice_from("--format", given, kRecordFormats)];
                })
        .footer("A LIST has commas. Example: formsql-testbed run --policy lru,mru");
    declare_source_options(command, options->sources, options->source, options->values);
}

}  // namespace formsql
