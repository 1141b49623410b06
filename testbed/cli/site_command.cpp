// The command `formsql-testbed site`, which serves the test sites until it is interrupted.

#include <csignal>

#include "mediator/engine/option_values.hpp"
#include "testbed/cli/commands.hpp"
#include "testbed/sites/sites.hpp"

namespace formsql {
namespace {

struct SiteOptions {
    int64_t port = 0;
    Duration latency{};
    std::string folder;
};

void describe(const Sites& sites, const std::string& folder) {
    for (const std::filesystem::path& file : sites.describe_in(folder)) {
        fmt::print(stderr,
                   "formsql-testbed: warning: {} is not the example, and was left alone; delete it to get "
                   "the example, or set its address to {}\n",
                   file.string(), sites.url());
    }
}

void serve(const SiteOptions& options) {
    if (options.port > UINT16_MAX) throw usage_error("--port must be at most {}", UINT16_MAX);
    sigset_t stop_signals;
    sigemptyset(&stop_signals);
    sigaddset(&stop_signals, SIGINT);
    sigaddset(&stop_signals, SIGTERM);
    // Block them before the server's threads start, so that those inherit the mask.
    pthread_sigmask(SIG_BLOCK, &stop_signals, nullptr);
    const Sites sites(options.latency, static_cast<int>(options.port));
    if (!options.folder.empty()) describe(sites, options.folder);
    write_output(fmt::format("export TESTBED_SITE={}\n", sites.url()));
    fmt::print(stderr, "Serving flights, hotels and weather at {}/ until Ctrl-C.\n", sites.url());
    int signal = 0;
    sigwait(&stop_signals, &signal);
}

}  // namespace

void declare_site(Command root, Action& chosen) {
    const auto options = std::make_shared<SiteOptions>();
    root.add_command("site", "Serve three search forms on loopback, over made-up data",
                     [&chosen, options] { chosen = [options] { serve(*options); }; })
        .option("--port", "N", "The port [any that is free]",
                [options](const std::string& given) { options->port = count_from("--port", given); })
        .option("--latency", "TIME", "Wait so long before each answer, such as 200ms [0]",
                [options](const std::string& given) { options->latency = duration_from("--latency", given); })
        .option("--describe", "DIR", "Write the sites' descriptions there, with the address filled in",
                options->folder);
}

}  // namespace formsql
