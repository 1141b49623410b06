#include "capabilities/values/date.hpp"

#include <fmt/core.h>

#include <chrono>

#include "base/text/strings.hpp"
#include "capabilities/values/text_order.hpp"

namespace formsql {
namespace {

/// The number that `text` spells; -1 unless it is all digits.
int digits_value(std::string_view text) {
    int value = 0;
    for (const char c : text) {
        if (!is_digit(c)) return -1;
        value = value * 10 + (c - '0');
    }
    return value;
}

}  // namespace

std::optional<Day> day_of(int year, int month, int day) {
    if (year < 0 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31) return std::nullopt;
    const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
    if (!date.ok()) return std::nullopt;
    return std::chrono::sys_days(date).time_since_epoch().count();
}

std::optional<Day> parse_day(std::string_view iso) {
    if (iso.size() != 10 || iso[4] != '-' || iso[7] != '-') return std::nullopt;
    return day_of(digits_value(iso.substr(0, 4)), digits_value(iso.substr(5, 2)),
                  digits_value(iso.substr(8)));
}

std::string iso_date(Day day) {
    const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(day))};
    return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()),
                       static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
}

Day first_day_from(std::string_view text) {
    if (const std::optional<Day> day = parse_day(text)) return *day;
    return first_not_before(text, kFirstDay, kLastDay, iso_date);
}

}  // namespace formsql
