// What the process learns from the C library: environment variables and the text of errno.
#pragma once

#include <optional>
#include <string>

namespace formsql {

/// Looks up a variable in the environment of this process.
std::optional<std::string> process_variable(const std::string& name);

/// Describes the current value of errno. Unlike strerror, it is safe on any thread.
std::string errno_text();

}  // namespace formsql
