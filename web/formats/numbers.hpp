// Reading numbers as web pages write them, and writing numbers as forms expect them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "capabilities/values/type.hpp"

namespace formsql {

/// Reads a number as pages write it, with `decimal` as the decimal mark. The other mark, spaces and
/// apostrophes may group digits, but only in threes (or twos before the last three): "1,5" is not 15.
std::optional<Value> read_number(std::string_view text, Type type, char decimal);

/// Like read_number(), but also takes one currency before or after the digits, and the negatives of accounts:
/// "-$3.00", "($4.50)" and "12.00-".
std::optional<Value> read_amount(std::string_view text, Type type, char decimal);

/// Whether a text is an IPv4 address, whose points may look like the marks between groups of digits.
bool is_ip_address(std::string_view text);

/// Writes a number with digits and a decimal point, and never with an exponent.
std::string write_number(const Value& number);

}  // namespace formsql
