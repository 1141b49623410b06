#pragma once

#include "base/arguments/arguments.hpp"

// Each adds a command to formsql-testbed, which runs when the command line has been read.

namespace formsql {

using Action = std::function<void()>;

void declare_site(Command root, Action& chosen);
void declare_generate(Command root, Action& chosen);
void declare_run(Command root, Action& chosen);
void declare_report(Command root, Action& chosen);

/// Throws a local Error if it cannot be written.
void write_output(std::string_view text);

}  // namespace formsql
