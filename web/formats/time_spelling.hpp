// TimeSpelling, which reads the dates or timestamps of one column from a site's pages, and writes them into
// its form. A form's "2 March" may mean that midnight or the whole day, and likewise for a minute or a
// second. So a bound is rounded outwards until it is safe under both readings.
#pragma once

#include "capabilities/forms/cdv.hpp"
#include "web/formats/date_format.hpp"

namespace formsql {

class TimeSpelling {
public:
    /// ISO dates, on the page and in the form.
    TimeSpelling() = default;

    /// `type` is a date or a timestamp. `zone` is that of the times that name none.
    TimeSpelling(Type type, DateFormat shown, DateFormat sent, TimeZone zone);

    const DateFormat& shown() const { return shown_; }
    const DateFormat& sent() const { return sent_; }

    /// Whether the site has times of day behind the values, so that its bounds may differ from those asked
    /// for.
    bool rounds() const { return !holds_days_ || shown_.has_time() || sent_.has_time(); }

    std::optional<Value> read(std::string_view text) const;

    /// The text for the field of `op`. For a range, the site then returns at least the rows that satisfy
    /// `op value`. Returns nothing if there is no such text, or if it would not be exactly `value` for = or
    /// IN.
    std::optional<std::string> write(Operator op, const Value& value) const;

    /// What the site returns for a range operator. Requires rounds().
    Reach reach(Operator op, const Value& value) const;

private:
    /// A bound as it is sent. The site returns the rows up to `sure`, and perhaps those up to `possible`.
    struct Rounded {
        WallTime wall;
        UtcTime sure;
        UtcTime possible;
    };

    TimeZone zone_of_days(Operator op) const;
    TimeZone zone_of_form(Operator op) const;
    Period period_of(Operator op, const Value& value) const;
    Rounded round_lower(Operator op, UtcTime first) const;
    Rounded round_upper(Operator op, UtcTime end) const;
    Rounded round(Operator op, const Value& value) const;
    std::optional<WallTime> wall_to_send(Operator op, const Value& value) const;
    ValueSet values_within(Operator op, UtcTime limit) const;

    bool holds_days_ = true;
    DateFormat shown_;
    DateFormat sent_;
    TimeZone zone_;
};

}  // namespace formsql
