#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace formsql {

/// How a site writes dates: a strftime format, and the language of its month names.
class DateFormat {
public:
    /// Throws a usage Error unless the format gives a whole date.
    explicit DateFormat(const std::string& format = "%Y-%m-%d", const std::string& locale = "en");

    /// The ISO date. The default format also takes an ISO timestamp, and gives its date as written.
    std::optional<std::string> read(std::string_view text) const;

    std::string write(std::string_view iso) const;

    /// False for a day that the site would take for another, as with a two-digit year.
    bool can_write(std::string_view iso) const { return read(write(iso)) == iso; }

    struct Names;

private:
    std::string format_;
    std::shared_ptr<const Names> names_;  // null unless the format has names
};

}  // namespace formsql
