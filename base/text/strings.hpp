// Small functions on strings: ASCII character classes, case folding, trimming, splitting and quoting.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace formsql {

/// The lower case of `c`. Only ASCII letters are folded, as in SQLite's LIKE and its identifiers.
constexpr char fold(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

constexpr bool is_letter(char c) {
    return fold(c) >= 'a' && fold(c) <= 'z';
}

constexpr bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

std::string folded(std::string_view text);
bool equal_folded(std::string_view a, std::string_view b);
bool has_letter(std::string_view text);

/// Whether `word` is one of the words of `list`, which are separated by white space.
bool has_word(std::string_view list, std::string_view word);

std::string_view trimmed(std::string_view text);

/// Trims, and turns each run of white space, no-break spaces included, into one space.
std::string squeezed(std::string_view text);

std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

/// Quotes `text` as SQL and CSV do: between two `mark`s, with each mark inside it doubled.
std::string enclosed(std::string_view text, char mark);

/// Shortens `text` for a message: at most `limit` bytes, cut between characters, and "..." if it was cut.
std::string abridged(std::string_view text, size_t limit = 80);

/// A count with its noun, as in "1 row" and "2 rows".
std::string counted(size_t count, std::string_view noun);

}  // namespace formsql
