// Dates as day numbers, and their conversion to and from ISO text (YYYY-MM-DD).
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace formsql {

/// A day, counted from 1970-01-01. Dates run from 0000-01-01 to 9999-12-31, so their text sorts by time.
using Day = int64_t;

constexpr Day kFirstDay = -719528;
constexpr Day kLastDay = 2932896;

std::optional<Day> day_of(int year, int month, int day);

/// Parses a date in exactly the form YYYY-MM-DD.
std::optional<Day> parse_day(std::string_view iso);

std::string iso_date(Day day);

/// The first day whose ISO text does not sort before `text`, which need not be a date; kLastDay + 1 if none.
Day first_day_from(std::string_view text);

}  // namespace formsql
