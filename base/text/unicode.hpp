// Reading and writing single UTF-8 characters, and escaping those that are unsafe to print.
#pragma once

#include <string>
#include <string_view>

namespace formsql {

constexpr char32_t kReplacement = 0xFFFD;

struct Character {
    char32_t code;
    size_t size;
};

/// Decodes the first character of `text`, which must not be empty. A byte that begins no valid UTF-8 gives a
/// kReplacement of size 1.
Character first_character(std::string_view text);

void append_character(std::string& text, char32_t code);

/// Whether a character can control a terminal or mislead a reader: C0, DEL, C1 and the bidirectional
/// controls.
constexpr bool is_control(char32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x202A && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

/// Returns `text` with each control character, except those in `kept`, written as an escape such as \x1b.
std::string printable(std::string_view text, std::string_view kept = {});

}  // namespace formsql
