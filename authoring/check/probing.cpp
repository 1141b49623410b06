#include "authoring/check/probing.hpp"

#include <algorithm>

#include "base/text/strings.hpp"
#include "base/text/unicode.hpp"

namespace formsql {

bool satisfies(const Value& value, Operator op, const Value& operand, bool ignore_case) {
    if (value.is_null() || operand.is_null()) return false;
    const auto text = [&](const Value& side) {
        return ignore_case ? folded(side.to_text()) : side.to_text();
    };
    switch (op) {
        case Operator::Less: return value < operand;
        case Operator::LessEqual: return !(operand < value);
        case Operator::Greater: return operand < value;
        case Operator::GreaterEqual: return !(value < operand);
        case Operator::Contains: return text(value).find(text(operand)) != std::string::npos;
        case Operator::Prefix: return text(value).starts_with(text(operand));
        default: return value.is_text() ? text(value) == text(operand) : value == operand;
    }
}

std::string first_part(std::string_view text) {
    size_t last = 0;
    for (size_t at = 0; at < text.size(); at += first_character(text.substr(at)).size) last = at;
    return std::string(last < 2 ? "" : trimmed(text.substr(0, last)));
}

std::string inner_part(std::string_view text) {
    if (text.empty()) return "";
    const std::string_view rest = text.substr(first_character(text).size);
    return rest.size() == 2 ? std::string(trimmed(rest)) : first_part(rest);
}

std::string longest_word(std::string_view text) {
    std::string_view longest;
    for (const std::string_view word : split(text, ' ')) {
        const bool is_plain =
            std::all_of(word.begin(), word.end(), [](char c) { return is_letter(c) || is_digit(c); });
        if (is_plain && word.size() > longest.size() && word != text) longest = word;
    }
    return std::string(longest);
}

std::string inside_a_word(std::string_view text) {
    const std::string word = longest_word(text);
    return word.size() < 5 ? "" : inner_part(word);
}

std::string with_case_swapped(std::string_view text) {
    std::string swapped(text);
    for (char& c : swapped) c = is_letter(c) ? static_cast<char>(c ^ ('a' - 'A')) : c;
    return swapped;
}

}  // namespace formsql
