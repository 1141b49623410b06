// DateFormat, which converts between ISO dates and dates as a site writes them, given a strftime format and
// the language of the month and day names.
#pragma once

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

    std::string write(std::string_view iso) const;

    /// Whether the date survives being written and read back. With a two-digit year, it may not.
    bool can_write(std::string_view iso) const { return read(write(iso)) == iso; }

    struct Names;

private:
    std::string format_;
    std::shared_ptr<const Names> names_;  // This is null unless the format has month or day names.
};

}  // namespace formsql
