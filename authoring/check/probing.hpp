// Helpers with which `check` and `learn` find out what a form field does. They derive test values from a
// known text, and predict which rows a search should return.
#pragma once

#include "capabilities/forms/cdv.hpp"

namespace formsql {

/// Whether a site that honours `op` with `operand` returns a row with `value`.
bool satisfies(const Value& value, Operator op, const Value& operand, bool ignore_case);

/// Returns `text` without its first and last characters; empty if too little would be left.
std::string inner_part(std::string_view text);
/// Returns `text` without its last character; empty if too little would be left.
std::string first_part(std::string_view text);

/// The longest space-separated word of only ASCII letters and digits; empty if the text is one word.
std::string longest_word(std::string_view text);

/// The inner part of the longest word, which a search by whole words does not find; empty if the word is
/// short.
std::string inside_a_word(std::string_view text);

std::string with_case_swapped(std::string_view text);

/// A text that no row is likely to have.
constexpr std::string_view kNonsense = "zqxjkvwq";

}  // namespace formsql
