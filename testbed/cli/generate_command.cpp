// The command `formsql-testbed generate`, which prints a test set as SQL.

#include "mediator/engine/option_values.hpp"
#include "testbed/cli/commands.hpp"
#include "testbed/cli/source_options.hpp"
#include "testbed/experiments/test_sources.hpp"
#include "testbed/generator/generator.hpp"

namespace formsql {
namespace {

using Text = const std::string&;

struct GenerateOptions : GeneratorOptions {
    std::string sources;
    std::string source;
    bool unadjusted = false;
};

void print_test_set(GenerateOptions options) {
    if (options.ranges > 1) throw usage_error("--ranges is a share, from 0 to 1");
    options.adjusted = !options.unadjusted;
    TestSources subject(options.sources, {});
    const Description& description = subject.description(options.source);
    std::string script;
    for (const Region& query : generate(description, options))
        script += statement_for(query, description.schema) + ";\n";
    std::fputs(query_space_text(description, options).c_str(), stderr);
    write_output(script);
}

}  // namespace

void declare_generate(Command root, Action& chosen) {
    const auto options = std::make_shared<GenerateOptions>();
    Command command =
        root.add_command("generate", "Print a test set as SQL, and its query space on standard error",
                         [&chosen, options] { chosen = [options] { print_test_set(*options); }; });
    command
        .option("--preset", "SET", "NUM and NAME together: uni-uni, uni-sem, sem-uni or sem-sem [uni-uni]",
                [options](Text given) { options->use_preset(given); })
        .option("--num", "SHARES", "How many attributes a query has: uni, sem, or per cent as in 2:40,3:60",
                options->num)
        .option("--name", "SHARES", "Which optional ones: uni, sem, or per cent as in meal:70,stp:30",
                options->name)
        .flag("--unadjusted", "Take the shares of --num as they are, and not times their query space",
              options->unadjusted)
        .option("--count", "N", "Statements [1000]",
                [options](Text given) { options->count = bounded_count("--count", given); })
        .option("--seed", "N", "The same seed gives the same set [1]",
                [options](Text given) { options->seed = static_cast<uint64_t>(count_from("--seed", given)); })
        .option("--ranges", "SHARE", "How often a number or a date gets a range of its own, from 0 to 1 [0]",
                [options](Text given) { options->ranges = number_from("--ranges", given); })
        .option("--pareto", "SHAPE",
                "Draw values by a Pareto distribution; 0.1 is broad and 4 narrow [evenly]",
                [options](Text given) { options->pareto = number_from("--pareto", given); })
        .option(
            "--stream", "KIND", "Each query of a visit follows from the last: refine, pan or mixed [none]",
            [options](Text given) {
                options->stream =
                    static_cast<Stream>(choice_from("--stream", given, {"none", "refine", "pan", "mixed"}));
            })
        .option("--visit", "N", "The queries of a visit [8]",
                [options](Text given) { options->visit = count_from("--visit", given, 1); })
        .footer("Example: formsql-testbed generate --preset sem-sem --seed 7 > set.sql");
    declare_source_options(command, options->sources, options->source, options->values);
}

}  // namespace formsql
