#include "web/formats/date_format.hpp"

#include <unicode/dtfmtsym.h>

#include <array>
#include <vector>

#include "base/error.hpp"
#include "base/text/strings.hpp"
#include "capabilities/values/date.hpp"

namespace formsql {

struct DateFormat::Names {
    // There are four sets of twelve: full and short, then full and short in stand-alone form.
    std::vector<std::string> months;
    std::vector<std::string> days;  // There are two sets of seven, from Sunday: full and short.
};

namespace {

using Symbols = icu::DateFormatSymbols;

constexpr std::string_view kIso = "%Y-%m-%d";
constexpr std::string_view kDirectives = "YymdebBhaAHIMSpzZ%";

void append_names(std::vector<std::string>& names, const icu::UnicodeString* given, int count) {
    for (int i = 0; i < count; ++i) given[i].toUTF8String(names.emplace_back());
}

DateFormat::Names names_in(const std::string& language) {
    UErrorCode status = U_ZERO_ERROR;
    const Symbols symbols(icu::Locale((language + "@calendar=gregorian").c_str()), status);
    if (U_FAILURE(status) != 0 || status == U_USING_DEFAULT_WARNING)
        throw usage_error("unknown locale '{}'", language);
    DateFormat::Names names;
    int32_t count = 0;
    for (const auto context : {Symbols::FORMAT, Symbols::STANDALONE}) {
        for (const auto width : {Symbols::WIDE, Symbols::ABBREVIATED}) {
            append_names(names.months, symbols.getMonths(count, context, width), 12);
        }
    }
    append_names(names.days, symbols.getWeekdays(count) + 1, 7);
    append_names(names.days, symbols.getShortWeekdays(count) + 1, 7);
    return names;
}

/// Consumes the fields of a date from the front of a text.
class DateReader {
public:
    DateReader(std::string_view text, const DateFormat::Names* names) : text_(text), names_(names) {}

    std::string_view rest() const { return text_; }
    std::optional<Day> day() const { return day_of(year_, month_, day_); }

    bool literal(char c) {
        if (c == ' ') {
            skip(" ");
            return true;
        }
        if (text_.empty() || fold(text_.front()) != fold(c)) return false;
        text_.remove_prefix(1);
        return true;
    }

    bool directive(char code) {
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
            case 'p': return skip("AMPamp.");
            case 'z':
            case 'Z': return skip("+-:0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ");
            case '%': return literal('%');
            default: return number(1, 2, ignored);
        }
    }

    /// Skips the full stop that may end an abbreviated name, unless the format's `next` character is one.
    void skip_stop_unless(char next) {
        if (after_name_ && next != '.') literal('.');
        after_name_ = false;
    }

private:
    bool skip(std::string_view characters) {
        const size_t count = std::min(text_.find_first_not_of(characters), text_.size());
        text_.remove_prefix(count);
        return count > 0;
    }

    void skip_ordinal_ending() {
        const std::string_view two = text_.substr(0, 2);
        const bool alone = text_.size() < 3 || !is_letter(text_[2]);
        if (alone && (two == "st" || two == "nd" || two == "rd" || two == "th")) text_.remove_prefix(2);
    }

    bool number(size_t min_digits, size_t max_digits, int& value) {
        size_t count = 0;
        for (value = 0; count < max_digits && count < text_.size() && is_digit(text_[count]); ++count) {
            value = value * 10 + (text_[count] - '0');
        }
        text_.remove_prefix(count);
        return count >= min_digits;
    }

    /// Consumes the longest prefix of a name, which must have three bytes or be the whole name. Sets `value`
    /// to the number of its month or day, or to 0 if several share the prefix.
    bool name(const std::vector<std::string>& names, size_t period, int& value) {
        size_t longest = 0;
        for (size_t i = 0; i < names.size(); ++i) {
            const std::string_view known = std::string_view(names[i]).substr(0, names[i].find('.'));
            size_t same = 0;
            while (same < known.size() && same < text_.size() && fold(known[same]) == fold(text_[same]))
                ++same;
            const int position = static_cast<int>(i % period) + 1;
            if (same < std::min<size_t>(3, known.size()) || same < longest) continue;
            value = same == longest && value != position ? 0 : position;
            longest = same;
        }
        text_.remove_prefix(longest);
        after_name_ = true;
        return longest > 0;
    }

    std::string_view text_;
    const DateFormat::Names* names_;
    int year_ = 0;
    int month_ = 0;
    int day_ = 0;
    bool after_name_ = false;
};

std::string directives_in(std::string_view format) {
    std::string codes;
    for (size_t i = format.find('%'); i != std::string_view::npos; i = format.find('%', i + 1)) {
        i += format.substr(i + 1, 1) == "-" ? 2U : 1U;
        if (i >= format.size() || kDirectives.find(format[i]) == std::string_view::npos) {
            throw usage_error("the date format '{}' has a directive other than %{}", format, kDirectives);
        }
        codes += format[i];
    }
    return codes;
}

std::string write_directive(char code, std::string_view iso, const DateFormat::Names* names,
                            DateFormat::Zone zone) {
    constexpr std::array kOffsets{"+0000", "+1400", "-1200"};
    const auto month = static_cast<size_t>((iso[5] - '0') * 10 + (iso[6] - '0') - 1);
    const auto weekday = static_cast<size_t>((parse_day(iso).value_or(0) % 7 + 11) % 7);
    switch (code) {
        case 'Y': return std::string(iso.substr(0, 4));
        case 'y': return std::string(iso.substr(2, 2));
        case 'm': return std::string(iso.substr(5, 2));
        case 'd':
        case 'e': return std::string(iso.substr(8, 2));
        case 'B': return names->months[month];
        case 'b':
        case 'h': return names->months[12 + month];
        case 'A': return names->days[weekday];
        case 'a': return names->days[7 + weekday];
        case 'I': return "12";
        case 'p': return "AM";
        case 'z': return kOffsets.at(static_cast<size_t>(zone));
        case 'Z': return "UTC";
        case '%': return "%";
        default: return "00";
    }
}

}  // namespace

DateFormat::DateFormat(const std::string& format, const std::string& locale)
    : format_(replace_all(replace_all(replace_all(format, "%F", kIso), "%T", "%H:%M:%S"), "%D", "%m/%d/%y")) {
    const std::string codes = directives_in(format_);
    const auto has = [&](const char* any) { return codes.find_first_of(any) != std::string::npos; };
    if (!has("Yy") || !has("mbBh") || !has("de")) {
        throw usage_error("the date format '{}' needs a year, a month and a day, as in %d.%m.%Y", format);
    }
    has_time_ = has("HI");
    if (has("bBhaA")) names_ = std::make_shared<const Names>(names_in(locale));
}

std::optional<std::string> DateFormat::read(std::string_view text) const {
    DateReader reader(text, names_.get());
    for (size_t i = 0; i < format_.size(); ++i) {
        reader.skip_stop_unless(format_[i]);
        const bool is_directive = format_[i] == '%';
        if (is_directive) i += format_[i + 1] == '-' ? 2U : 1U;
        if (!(is_directive ? reader.directive(format_[i]) : reader.literal(format_[i]))) return std::nullopt;
    }
    reader.skip_stop_unless(' ');
    const std::string_view rest = reader.rest();
    const bool time_follows =
        format_ == kIso && rest.size() >= 6 && (rest[0] == 'T' || rest[0] == ' ') && rest[3] == ':';
    const std::optional<Day> day = reader.day();
    return day && (rest.empty() || time_follows) ? std::optional(iso_date(*day)) : std::nullopt;
}

std::string DateFormat::write(std::string_view iso, Zone zone) const {
    std::string text;
    for (size_t i = 0; i < format_.size(); ++i) {
        if (format_[i] != '%') {
            text += format_[i];
            continue;
        }
        const bool marked = format_[i + 1] == '-';
        i += marked ? 2 : 1;
        const char code = format_[i];
        const std::string piece = write_directive(code, iso, names_.get(), zone);
        text += (marked || code == 'e') && piece.starts_with('0') ? piece.substr(1) : piece;
    }
    return text;
}

}  // namespace formsql
