#pragma once

#include "capabilities/forms/cdv.hpp"

// For trying what a field does.

namespace formsql {

/// Whether a site that honours `op` with `operand` returns a row with `value`.
bool satisfies(const Value& value, Operator op, const Value& operand, bool ignore_case);

/// A text without its first and last characters, and without its last alone; empty if little would be left.
std::string inner_part(std::string_view text);
std::string first_part(std::string_view text);

/// The longest run of ASCII letters and digits that spaces set apart; empty if the text is one word.
std::string longest_word(std::string_view text);

/// The inside of that word, which a search by whole words does not find; empty if it would be very short.
std::string inside_a_word(std::string_view text);

std::string with_case_swapped(std::string_view text);

/// A text that no row is likely to have.
constexpr std::string_view kNonsense = "zqxjkvwq";

}  // namespace formsql
