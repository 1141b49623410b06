#include "base/text/unicode.hpp"

#include <fmt/core.h>

#include <array>

namespace formsql {
namespace {

constexpr std::array<char32_t, 5> kMinOfSize{0, 0, 0x80, 0x800, 0x10000};

std::string escape(char32_t code) {
    if (code == '\n') return "\\n";
    if (code == '\t') return "\\t";
    const auto number = static_cast<uint32_t>(code);
    return code < 0x100 ? fmt::format("\\x{:02x}", number) : fmt::format("\\u{:04x}", number);
}

}  // namespace

Character first_character(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80) return {lead, 1};
    const size_t size = 2 + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
    if (lead < 0xC0 || lead > 0xF4 || size > text.size()) return {kReplacement, 1};
    char32_t code = lead & (0x7FU >> size);
    for (size_t i = 1; i < size; ++i) {
        const auto next = static_cast<unsigned char>(text[i]);
        if ((next & 0xC0U) != 0x80) return {kReplacement, 1};
        code = code << 6U | (next & 0x3FU);
    }
    const bool valid = code >= kMinOfSize.at(size) && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    return valid ? Character{code, size} : Character{kReplacement, 1};
}

void append_character(std::string& text, char32_t code) {
    if (code == 0 || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) code = kReplacement;
    unsigned size = 4;
    while (size > 1 && code < kMinOfSize.at(size)) --size;
    const unsigned lead = size == 1 ? 0 : 0xF00U >> size;
    text += static_cast<char>(lead | code >> (6 * (size - 1)));
    while (--size > 0) text += static_cast<char>(0x80U | (code >> (6 * (size - 1)) & 0x3FU));
}

std::string printable(std::string_view text, std::string_view kept) {
    std::string result;
    while (!text.empty()) {
        const Character character = first_character(text);
        if (is_control(character.code) && kept.find(text.front()) == std::string_view::npos) {
            result += escape(character.code);
        } else {
            append_character(result, character.code);
        }
        text.remove_prefix(character.size);
    }
    return result;
}

}  // namespace formsql
