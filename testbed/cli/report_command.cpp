// The command `formsql-testbed report`, which runs all experiments and writes the report.

#include "testbed/cli/commands.hpp"
#include "testbed/cli/source_options.hpp"
#include "testbed/report/report.hpp"

namespace formsql {
namespace {

using Text = const std::string&;

struct ReportOptions : StudyOptions {
    std::string folder = "report";
};

void report(const ReportOptions& options) {
    std::error_code error;
    std::filesystem::create_directories(options.folder, error);
    if (error) throw local_error("cannot make {}: {}", options.folder, error.message());
    const std::string findings = write_report(Study(options), options.folder);
    write_output(fmt::format("Reproduced?\n{}\nThe report is {}/report.html\n", findings, options.folder));
}

}  // namespace

void declare_report(Command root, Action& chosen) {
    const auto options = std::make_shared<ReportOptions>();
    Command command = root.add_command(
        "report", "Redo the evaluation of Lee and Chu, compare the policies, and plot it all",
        [&chosen, options] { chosen = [options] { report(*options); }; });
    command.option("--out", "DIR", "For report.html, the SVG files and results.csv [report]", options->folder)
        .option("--seeds", "N", "How many [3]",
                [options](Text given) { options->seeds = bounded_count("--seeds", given); })
        .option("--count", "N", "The queries of a test set [1000]",
                [options](Text given) { options->count = bounded_count("--count", given); })
        .option("--latency", "TIME", "Of the testbed's own site, where time is measured [5ms]",
                [options](Text given) { options->latency = duration_from("--latency", given); })
        .option(
            "--jobs", "N", "Replays at a time [4; on a source of your own, 1]",
            [options](Text given) { options->jobs = static_cast<size_t>(count_from("--jobs", given, 1)); })
        .footer(
            "It runs about 220 times --count statements for each seed: point it only at a site that you run "
            "yourself.");
    declare_source_options(command, options->sources, options->source, options->values);
}

}  // namespace formsql
