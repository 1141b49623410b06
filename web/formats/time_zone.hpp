// TimeZone, which converts between instants and the times that a place's clocks show, by the rules in ICU.
#pragma once

#include <memory>

#include "capabilities/values/timestamp.hpp"

namespace formsql {

/// What a clock shows, as the instant at which a clock in UTC shows the same.
using WallTime = Nanoseconds;

/// The instants from `from` up to, but not including, `to`.
struct Period {
    UtcTime from;
    UtcTime to;
};

/// It is immutable and cheap to copy.
class TimeZone {
public:
    /// A zone that is always `offset` ahead of UTC.
    explicit TimeZone(Nanoseconds offset = 0) : offset_(offset) {}

    /// The zone with a name such as "Europe/Oslo", or an offset such as "+05:30". Throws a usage Error if
    /// there is none.
    static TimeZone named(const std::string& name);

    WallTime wall_time(UtcTime instant) const;

    /// The instant at which clocks show `wall`. A time that they skip or repeat is read with the offset from
    /// before the change, as RFC 5545 reads it.
    UtcTime instant(WallTime wall) const;

    /// The period around a change of the clocks, if `instant` lies in one. It holds every instant for which a
    /// skipped or repeated time might be taken, so two programs agree on what lies before and after any
    /// other.
    std::optional<Period> doubtful_period(UtcTime instant) const;

    struct Rules;

private:
    Nanoseconds offset_;
    std::shared_ptr<const Rules> rules_;  // This is null for a fixed offset.
};

}  // namespace formsql
