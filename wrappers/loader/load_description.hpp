// Turns the TOML text of a description into a checked Description.

#pragma once

#include <string>
#include <string_view>

#include "wrappers/description/description.hpp"

namespace formsql {

/// Reads the description of the source `name`. Throws a usage Error with the file and the line.
Description parse_description(const std::string& name, std::string_view toml, const std::string& file,
                              const Variables& variables = process_variable);

}  // namespace formsql
