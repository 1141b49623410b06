#include "web/formats/date_reader.hpp"

#include "base/text/strings.hpp"
#include "base/text/units.hpp"

namespace formsql {
namespace {

/// Reads "Z", "UTC", "+02", "+0200", "+02:00" or "GMT+2". Other names are refused, since they are not unique.
std::optional<Nanoseconds> offset_in(std::string_view zone) {
    const size_t sign = zone.find_first_of("+-");
    const std::string_view name = zone.substr(0, sign);
    if (!name.empty() && !has_word("Z UT UTC GMT", name)) return std::nullopt;
    if (sign == std::string_view::npos) return 0;
    std::string digits(zone.substr(sign + 1));
    if (digits.size() > 3 && digits[digits.size() - 3] == ':') digits.erase(digits.size() - 3, 1);
    if (digits.empty() || digits.size() > 4 || digits.find_first_not_of("0123456789") != std::string::npos)
        return std::nullopt;
    const int64_t hours_and_minutes = parse_integer(digits).value_or(0) * (digits.size() <= 2 ? 100 : 1);
    if (hours_and_minutes >= 2400 || hours_and_minutes % 100 >= 60) return std::nullopt;
    const Nanoseconds offset = hours_and_minutes / 100 * kOneHour + hours_and_minutes % 100 * kOneMinute;
    return zone[sign] == '-' ? -offset : offset;
}

}  // namespace

std::optional<int> DateReader::hour_of_day() const {
    if (half_of_day_.empty()) return hour_;
    const std::string half = replace_all(folded(half_of_day_), ".", "");
    const bool is_afternoon = has_word("p pm", half);
    if (hour_ > 12) return is_afternoon ? std::optional(hour_) : std::nullopt;
    if (!is_afternoon && !has_word("a am", half)) return std::nullopt;
    return hour_ % 12 + (is_afternoon ? 12 : 0);
}

std::optional<WrittenTime> DateReader::time() const {
    const std::optional<Day> date = day();
    const std::optional<int> hour = hour_of_day();
    const std::optional<Nanoseconds> offset = zone_.empty() ? std::nullopt : offset_in(zone_);
    if (!date || !hour || minute_ > 59 || second_ > 60 || (!zone_.empty() && !offset)) return std::nullopt;
    // SQL has no leap second, so it is read as the second before it.
    const Nanoseconds since_midnight =
        *hour * kOneHour + minute_ * kOneMinute + std::min(second_, 59) * kOneSecond + fraction_of(fraction_);
    if (since_midnight > kOneDay) return std::nullopt;
    return WrittenTime{*date * kOneDay + since_midnight, offset};
}

bool DateReader::literal(char c) {
    if (c == ' ') {
        skip_spaces();
        return true;
    }
    if (text_.empty() || fold(text_.front()) != fold(c)) return false;
    text_.remove_prefix(1);
    return true;
}

bool DateReader::directive(char code) {
    int ignored = 0;
    switch (code) {
        case 'Y': return number(4, 4, year_);
        case 'y':
            if (!number(2, 2, year_)) return false;
            year_ += year_ < 69 ? 2000 : 1900;
            return true;
        case 'm': return number(1, 2, month_);
        case 'd':
        case 'e':
            if (!number(1, 2, day_)) return false;
            skip_ordinal_ending();
            return true;
        case 'b':
        case 'h':
        case 'B': return name(names_->months, 12, month_);
        case 'a':
        case 'A': return name(names_->days, 7, ignored);
        case '%': return literal('%');
        default: return time_directive(code);
    }
}

bool DateReader::time_directive(char code) {
    switch (code) {
        case 'H':
        case 'I': return number(1, 2, hour_);
        case 'M': return number(1, 2, minute_);
        case 'S': return number(1, 2, second_);
        case 'f': fraction_ = take_any_of("0123456789"); return !fraction_.empty();
        case 'p': half_of_day_ = take_any_of("AMPamp."); return !half_of_day_.empty();
        default: break;
    }
    const std::string_view zone = literal('z') ? "Z" : take_any_of("+-:0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    // An offset says more than a name beside it, as in "+0100 CET".
    if (code == 'z' || zone_.empty()) zone_ = zone;
    return !zone.empty();
}

void DateReader::skip_stop_unless(char next) {
    if (after_name_ && next != '.') literal('.');
    after_name_ = false;
}

std::string_view DateReader::take_any_of(std::string_view characters) {
    const std::string_view taken = text_.substr(0, text_.find_first_not_of(characters));
    text_.remove_prefix(taken.size());
    return taken;
}

void DateReader::skip_spaces() {
    take_any_of(" ");
    // Browsers and ICU put a space that does not break before AM and PM.
    for (const std::string_view space : {"\u00A0", "\u202F"}) {
        if (text_.starts_with(space)) text_.remove_prefix(space.size());
    }
}

void DateReader::skip_ordinal_ending() {
    const std::string_view two = text_.substr(0, 2);
    const bool alone = text_.size() < 3 || !is_letter(text_[2]);
    if (alone && (two == "st" || two == "nd" || two == "rd" || two == "th")) text_.remove_prefix(2);
}

bool DateReader::number(size_t min_digits, size_t max_digits, int& value) {
    size_t count = 0;
    for (value = 0; count < max_digits && count < text_.size() && is_digit(text_[count]); ++count) {
        value = value * 10 + (text_[count] - '0');
    }
    text_.remove_prefix(count);
    return count >= min_digits;
}

/// Consumes the longest prefix of a name, which must have three bytes or be the whole name. Sets `value` to
/// the number of its month or day, or to 0 if several share the prefix.
bool DateReader::name(const std::vector<std::string>& names, size_t period, int& value) {
    size_t longest = 0;
    for (size_t i = 0; i < names.size(); ++i) {
        const std::string_view known = std::string_view(names[i]).substr(0, names[i].find('.'));
        size_t same = 0;
        while (same < known.size() && same < text_.size() && fold(known[same]) == fold(text_[same])) ++same;
        const int position = static_cast<int>(i % period) + 1;
        if (same < std::min<size_t>(3, known.size()) || same < longest) continue;
        value = same == longest && value != position ? 0 : position;
        longest = same;
    }
    text_.remove_prefix(longest);
    after_name_ = true;
    return longest > 0;
}

}  // namespace formsql
