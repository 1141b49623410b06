// Reads a string literal of JavaScript.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace formsql {

/// Takes a literal in single or double quotes from the start of `rest`, which is UTF-8, and returns its
/// value. Returns nothing, and leaves `rest` as it is, if there is none or it is malformed.
std::optional<std::string> take_js_string(std::string_view& rest);

}  // namespace formsql
