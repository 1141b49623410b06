// DateFormat, which converts between ISO dates and dates as a site writes them, given a strftime format and
// the language of the month and day names.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace formsql {

class DateFormat {
public:
    /// Throws a usage Error unless the format gives a whole date.
    explicit DateFormat(const std::string& format = "%Y-%m-%d", const std::string& locale = "en");

    /// Returns `text` as an ISO date, or nothing if it does not match the format. The default format also
    /// accepts an ISO timestamp, and returns its date with no time zone conversion.
    std::optional<std::string> read(std::string_view text) const;

    /// The time zone in which a day is written, if the format has an offset.
    enum class Zone : uint8_t { Utc, Earliest, Latest };

    /// Writes a day. If the format has a time, it is the midnight at which the day begins.
    std::string write(std::string_view iso, Zone zone = Zone::Utc) const;

    /// Whether the format has a time of day, so that what it writes is an instant and not a whole day.
    bool has_time() const { return has_time_; }

    /// Whether the date survives being written and read back. With a two-digit year, it may not.
    bool can_write(std::string_view iso) const { return read(write(iso)) == iso; }

    struct Names;

private:
    std::string format_;
    std::shared_ptr<const Names> names_;  // This is null unless the format has month or day names.
    bool has_time_ = false;
};

}  // namespace formsql
