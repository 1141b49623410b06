#include <thread>

#include "frontends/cli/commands.hpp"
#include "frontends/cli/terminal.hpp"

namespace formsql {

int serve_command(const Invocation& invocation) {
    ServeOptions options = invocation.serving;
    if (options.token.empty()) options.token = process_variable("FORMSQL_TOKEN").value_or("");
    catch_interrupts();
    const Service service(invocation, options, print_warning);
    print_note(fmt::format("Listening on {}; Ctrl-C stops.", service.url()));
    while (caught_interrupt() == 0) std::this_thread::sleep_for(std::chrono::milliseconds(50));
    return 0;
}

}  // namespace formsql
