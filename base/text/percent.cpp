#include "base/text/percent.hpp"

#include <fmt/core.h>

#include <charconv>

#include "base/text/strings.hpp"

namespace formsql {

std::string percent_escape(char byte) {
    return fmt::format("%{:02X}", static_cast<unsigned char>(byte));
}

std::string percent_encoded(std::string_view bytes) {
    std::string text;
    for (const char c : bytes) {
        const bool plain = is_letter(c) || is_digit(c) || c == '-' || c == '.' || c == '_' || c == '~';
        text += plain ? std::string(1, c) : percent_escape(c);
    }
    return text;
}

std::string percent_decoded(std::string_view text) {
    std::string bytes;
    for (size_t i = 0; i < text.size(); ++i) {
        unsigned char byte = 0;
        const char* digits = text.data() + i + 1;
        const bool is_escape = text[i] == '%' && i + 2 < text.size() &&
                               std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
        bytes += is_escape ? static_cast<char>(byte) : text[i];
        if (is_escape) i += 2;
    }
    return bytes;
}

}  // namespace formsql
