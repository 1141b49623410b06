// The commands of formsql-testbed. Each declare_ function adds one command to `root`. If the command line
// names that command, `chosen` is set to the action that runs it.
#pragma once

#include "base/arguments/arguments.hpp"

namespace formsql {

using Action = std::function<void()>;

void declare_site(Command root, Action& chosen);
void declare_generate(Command root, Action& chosen);
void declare_run(Command root, Action& chosen);
void declare_report(Command root, Action& chosen);

/// Writes to standard output. Throws a local Error if that fails.
void write_output(std::string_view text);

}  // namespace formsql
