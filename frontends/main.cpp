// The entry point of the `formsql` program, which runs a command and turns its failure into an exit code.
#include <csignal>

#include "frontends/cli/invocation.hpp"
#include "frontends/cli/terminal.hpp"

int main(int count, char** arguments) {
    using namespace formsql;
    std::signal(SIGXFSZ, SIG_IGN);  // A write past the file size limit then fails like any other.
    try {
        const Invocation invocation = read_command_line(count, arguments);
        const int code = invocation.command != nullptr ? invocation.command(invocation) : 0;
        flush_output();
        return code;
    } catch (const Error& error) {
        print_error(error.what());
        return static_cast<int>(error.kind());
    } catch (const Interrupted&) {
        print_error("interrupted; searches that were complete stay cached");
        return 128 + take_interrupt();
    } catch (const std::bad_alloc&) {
        print_error("out of memory");
    } catch (const std::exception& error) {
        print_error(error.what());
    }
    return static_cast<int>(ErrorKind::Local);
}
