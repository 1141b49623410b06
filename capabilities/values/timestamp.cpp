#include "capabilities/values/timestamp.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text/strings.hpp"
#include "capabilities/values/text_order.hpp"

namespace formsql {
namespace {

constexpr size_t kDateWidth = 10;
constexpr size_t kWholeSecondsWidth = 19;
constexpr size_t kFractionDigits = 9;

/// The two digits that follow `mark` at `position`, if they are less than `limit`.
std::optional<int> clock_field(std::string_view text, size_t position, char mark, int limit) {
    if (text[position] != mark || !is_digit(text[position + 1]) || !is_digit(text[position + 2]))
        return std::nullopt;
    const int value = (text[position + 1] - '0') * 10 + (text[position + 2] - '0');
    return value < limit ? std::optional(value) : std::nullopt;
}

bool is_canonical_fraction(std::string_view text) {
    return text.size() % 3 == 1 && text.size() > 1 && text.size() <= 1 + kFractionDigits &&
           text.front() == '.' && std::all_of(text.begin() + 1, text.end(), is_digit) &&
           !text.ends_with("000");
}

}  // namespace

Nanoseconds fraction_of(std::string_view digits) {
    int64_t value = 0;
    for (size_t i = 0; i < kFractionDigits; ++i)
        value = value * 10 + (i < digits.size() ? digits[i] - '0' : 0);
    return value;
}

std::string timestamp_text(UtcTime instant) {
    const int64_t seconds = whole_units(instant - round_down(instant, kOneDay), kOneSecond);
    std::string text = fmt::format("{} {:02}:{:02}:{:02}", iso_date(whole_units(instant, kOneDay)),
                                   seconds / 3600, seconds / 60 % 60, seconds % 60);
    const auto fraction = static_cast<int64_t>(instant - round_down(instant, kOneSecond));
    if (fraction == 0) return text;
    text += fmt::format(".{:09}", fraction);
    while (text.ends_with("000")) text.resize(text.size() - 3);
    return text;
}

std::optional<UtcTime> parse_timestamp(std::string_view text) {
    if (text.size() < kWholeSecondsWidth) return std::nullopt;
    const std::optional<Day> day = parse_day(text.substr(0, kDateWidth));
    const std::optional<int> hour = clock_field(text, kDateWidth, ' ', 24);
    const std::optional<int> minute = clock_field(text, kDateWidth + 3, ':', 60);
    const std::optional<int> second = clock_field(text, kDateWidth + 6, ':', 60);
    const std::string_view rest = text.substr(kWholeSecondsWidth);
    if (!day || !hour || !minute || !second || !(rest.empty() || is_canonical_fraction(rest)))
        return std::nullopt;
    return *day * kOneDay + *hour * kOneHour + *minute * kOneMinute + *second * kOneSecond +
           (rest.empty() ? 0 : fraction_of(rest.substr(1)));
}

UtcTime first_instant_from(std::string_view text) {
    if (const std::optional<UtcTime> instant = parse_timestamp(text)) return *instant;
    if (const std::optional<Day> day = parse_day(text)) return *day * kOneDay;
    return first_not_before(text, kFirstInstant, kLastInstant, timestamp_text);
}

}  // namespace formsql
