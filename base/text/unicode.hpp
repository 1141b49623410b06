#pragma once

#include <string>
#include <string_view>

namespace formsql {

constexpr char32_t kReplacement = 0xFFFD;

struct Character {
    char32_t code;
    size_t size;
};

/// `text` must not be empty. A byte that begins no valid UTF-8 is a kReplacement of size 1.
Character first_character(std::string_view text);

void append_character(std::string& text, char32_t code);

/// C0, DEL and C1, and the marks that reorder a line: what can drive a terminal or mislead its reader.
constexpr bool is_control(char32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x202A && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

/// With each control character, except those in `kept`, written as an escape such as \n or \x1b.
std::string printable(std::string_view text, std::string_view kept = {});

}  // namespace formsql
