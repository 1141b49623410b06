// Defines write_output(), through which all commands of formsql-testbed print.

#include "base/error.hpp"
#include "base/system.hpp"
#include "testbed/cli/commands.hpp"

namespace formsql {

void write_output(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
        throw local_error("cannot write the output: {}", errno_text());
    }
}

}  // namespace formsql
