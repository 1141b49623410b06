#pragma once

#include "capabilities/forms/cdv.hpp"

// For trying what a field does.

namespace formsql {

/// Whether a site that honours `op` with `operand` returns a row with `value`.
bool satisfies(const Value& value, Operator op, const Value& operand, bool ignore_case);

/// A text without its first and last characters, and without its last alone; empty if little would be left.
std::string inner_part(std::string_view text);
std::string first_part(std::string_view text);

std::string with_case_swapped(std::string_view text);

/// A text that no row is likely to have.
constexpr std::string_view kNonsense = "zqxjkvwq";

}  // namespace formsql
