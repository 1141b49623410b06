// DateFormat, one way in which a site writes dates and times: a strftime format with the language of its
// month and day names, or a count from 1970.
#pragma once

#include <memory>

#include "web/formats/time_zone.hpp"

namespace formsql {

/// A time as a text gives it.
struct WrittenTime {
    WallTime wall;
    std::optional<Nanoseconds> offset = {};  ///< How far it is ahead of UTC, if the text says.
};

class DateFormat {
public:
    /// `format` may also be "epoch" or "epoch_ms". Throws a usage Error unless it gives a whole date.
    explicit DateFormat(const std::string& format = "%Y-%m-%d", const std::string& locale = "en");

    /// Writes 2024-03-02T09:30:00Z. Reads RFC 3339, also with a space for the T, and with no offset, no
    /// seconds or no time.
    static DateFormat rfc3339();

    /// Returns the day in `text` as an ISO date, with no time zone conversion, or nothing if it does not
    /// match the format. The default format also accepts an ISO timestamp.
    std::optional<std::string> read(std::string_view text) const;
    std::optional<WrittenTime> read_time(std::string_view text) const;

    /// Writes the midnight at which a day begins.
    std::string write(std::string_view iso) const;

    /// Writes a time, which must be in the calendar, and leaves out what is finer than the grain. The offset
    /// must be 0 unless has_offset().
    std::string write_time(WallTime wall, Nanoseconds offset = 0) const;

    /// Whether a time survives being written and read back. With a two-digit year, it may not.
    bool can_write(WallTime wall) const;

    /// The smallest difference that it can write: a day, an hour, a minute, a second or a millisecond.
    Nanoseconds grain() const { return grain_; }
    bool has_time() const { return grain_ < kOneDay; }

    /// Throws a usage Error if the time of day that it writes could be one of several.
    void require_clear_time() const;

    /// Whether it writes a number.
    bool is_epoch() const { return kind_ == Kind::Epoch; }
    /// Whether it has a place for any offset from UTC.
    bool has_offset() const;
    /// Whether what it writes names an instant, and is not left to the reader's time zone.
    bool names_zone() const { return is_utc_ || has_any("zZ"); }
    /// Whether read() may meet a time with an offset, and so give the day of another time zone.
    bool may_read_offset() const;

    struct Names;

private:
    enum class Kind : uint8_t { Pattern, Rfc3339, Epoch };

    bool has_any(std::string_view codes) const { return codes_.find_first_of(codes) != std::string::npos; }

    Kind kind_ = Kind::Pattern;
    std::string format_;
    std::string codes_;                   // The letters of the format's directives.
    std::shared_ptr<const Names> names_;  // This is null unless the format has month or day names.
    Nanoseconds grain_ = kOneDay;
    bool is_utc_ = false;
};

}  // namespace formsql
