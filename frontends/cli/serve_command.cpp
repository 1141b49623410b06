// The `formsql serve` command, which runs a Service until the process is interrupted.
#include <thread>

#include "frontends/cli/commands.hpp"
#include "frontends/cli/terminal.hpp"

namespace formsql {

namespace {

constexpr Duration kShutdownTimeout = std::chrono::seconds(8);

/// Ends the process if shutdown takes too long, since a request that waits on a stalled cache cannot be
/// interrupted. The cache is designed to survive a killed process.
void start_shutdown_watchdog() {
    std::thread([] {
        std::this_thread::sleep_for(kShutdownTimeout);
        print_error("the cache does not answer, so the server stops without waiting for it");
        std::_Exit(1);
    }).detach();
}

}  // namespace

int serve_command(const Invocation& invocation) {
    ServeOptions options = invocation.serving;
    if (options.token.empty()) options.token = process_variable("FORMSQL_TOKEN").value_or("");
    catch_interrupts();
    const Service service(invocation, options, print_warning);
    print_note(fmt::format("Listening on {}; Ctrl-C stops.", service.url()));
    while (caught_interrupt() == 0) std::this_thread::sleep_for(std::chrono::milliseconds(50));
    start_shutdown_watchdog();
    return 0;
}

}  // namespace formsql
