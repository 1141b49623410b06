// Writing a text as a quoted JSON string.
#pragma once

#include <string>
#include <string_view>

namespace formsql {

/// Appends `text` as a JSON string. Control characters are escaped, and bytes that are not UTF-8 replaced.
void append_json_string(std::string& out, std::string_view text);
std::string json_string(std::string_view text);

}  // namespace formsql
