// Turns the TOML text of a description into a checked Description.

#pragma once

#include <string>
#include <string_view>

#include "wrappers/description/description.hpp"
#include "wrappers/loader/inheritance.hpp"

namespace formsql {

/// Reads the description of the source `name`, with the files that it extends. Throws a usage Error with the
/// file and the line.
Description parse_description(const std::string& name, std::string_view toml, const std::string& file,
                              const Variables& variables = process_variable,
                              const BaseReader& read_base = read_base_file);

}  // namespace formsql
