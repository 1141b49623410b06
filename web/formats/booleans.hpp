// Reading booleans as sites write them.
#pragma once

#include <optional>
#include <string_view>

namespace formsql {

/// Reads the usual words and marks for true and false, such as "Yes", "off", "1" and a tick, in any letter
/// case.
std::optional<bool> read_boolean(std::string_view text);

}  // namespace formsql
