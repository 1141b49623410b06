#include "base/text/json_escape.hpp"

#include <fmt/core.h>

#include "base/text/unicode.hpp"

namespace formsql {

void append_json_string(std::string& out, std::string_view text) {
    out += '"';
    while (!text.empty()) {
        const Character character = first_character(text);
        if (character.code == '"' || character.code == '\\') {
            out += '\\';
            out += text.front();
        } else if (character.code == '\n') {
            out += "\\n";
        } else if (is_control(character.code) || character.code == kReplacement) {
            out += fmt::format("\\u{:04x}", static_cast<uint32_t>(character.code));
        } else {
            out += text.substr(0, character.size);
        }
        text.remove_prefix(character.size);
    }
    out += '"';
}

std::string json_string(std::string_view text) {
    std::string out;
    append_json_string(out, text);
    return out;
}

}  // namespace formsql
