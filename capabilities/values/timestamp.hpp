// Instants, and their conversion to and from the text that a timestamp has in SQL: YYYY-MM-DD HH:MM:SS in
// UTC, with a fraction of three, six or nine digits only where there is one. The texts sort by time.
#pragma once

#include "capabilities/values/date.hpp"

namespace formsql {

/// A length of time. Ten thousand years of it do not fit in 64 bits.
__extension__ using Nanoseconds = __int128;

/// A moment, counted from 1970-01-01 00:00:00 UTC with no leap seconds.
using UtcTime = Nanoseconds;

constexpr Nanoseconds kOneMicrosecond = 1000;
constexpr Nanoseconds kOneMillisecond = 1000 * kOneMicrosecond;
constexpr Nanoseconds kOneSecond = 1000 * kOneMillisecond;
constexpr Nanoseconds kOneMinute = 60 * kOneSecond;
constexpr Nanoseconds kOneHour = 60 * kOneMinute;
constexpr Nanoseconds kOneDay = 24 * kOneHour;

constexpr UtcTime kFirstInstant = kFirstDay * kOneDay;
constexpr UtcTime kLastInstant = (kLastDay + 1) * kOneDay - 1;

constexpr Nanoseconds round_down(Nanoseconds time, Nanoseconds unit) {
    return time - (time % unit + unit) % unit;
}
constexpr Nanoseconds round_up(Nanoseconds time, Nanoseconds unit) {
    return round_down(time + unit - 1, unit);
}
/// How many whole units have passed at `time`. The result must fit in 64 bits.
constexpr int64_t whole_units(Nanoseconds time, Nanoseconds unit) {
    return static_cast<int64_t>(round_down(time, unit) / unit);
}
constexpr bool is_in_calendar(UtcTime instant) {
    return instant >= kFirstInstant && instant <= kLastInstant;
}

/// The part of a second that the digits after a decimal point stand for. Digits past the ninth are dropped.
Nanoseconds fraction_of(std::string_view digits);

/// The text of an instant, which must be in the calendar.
std::string timestamp_text(UtcTime instant);

/// Parses a text in exactly the form that timestamp_text() writes.
std::optional<UtcTime> parse_timestamp(std::string_view text);

/// The first instant whose text does not sort before `text`, which need not be a timestamp; kLastInstant + 1
/// if none.
UtcTime first_instant_from(std::string_view text);

}  // namespace formsql
