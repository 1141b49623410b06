// DateReader, which consumes the fields of a date and a time from the front of a text, one strftime directive
// at a time.
#pragma once

#include <vector>

#include "web/formats/date_format.hpp"

namespace formsql {

struct DateFormat::Names {
    // There are four sets of twelve: full and short, then full and short in stand-alone form.
    std::vector<std::string> months;
    std::vector<std::string> days;  // There are two sets of seven, from Sunday: full and short.
};

/// Each function that returns a bool says whether the text had what it looks for.
class DateReader {
public:
    /// `names` may be null if no directive needs them.
    DateReader(std::string_view text, const DateFormat::Names* names) : text_(text), names_(names) {}

    std::string_view rest() const { return text_; }
    std::optional<Day> day() const { return day_of(year_, month_, day_); }

    /// All that was read. Returns nothing unless the day, the time of day and the zone are all valid.
    std::optional<WrittenTime> time() const;

    bool literal(char c);
    bool directive(char code);

    /// Skips the full stop that may end an abbreviated name, unless the format's `next` character is one.
    void skip_stop_unless(char next);

private:
    std::string_view take_any_of(std::string_view characters);
    void skip_spaces();
    void skip_ordinal_ending();
    bool number(size_t min_digits, size_t max_digits, int& value);
    bool name(const std::vector<std::string>& names, size_t period, int& value);
    bool time_directive(char code);
    std::optional<int> hour_of_day() const;

    std::string_view text_;
    const DateFormat::Names* names_;
    int year_ = 0;
    int month_ = 0;
    int day_ = 0;
    int hour_ = 0;
    int minute_ = 0;
    int second_ = 0;
    std::string_view fraction_;
    std::string_view half_of_day_;
    std::string_view zone_;
    bool after_name_ = false;
};

}  // namespace formsql
