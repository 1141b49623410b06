#include "web/formats/date_format.hpp"

#include <unicode/dtfmtsym.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text/strings.hpp"
#include "base/text/units.hpp"
#include "web/formats/date_reader.hpp"

namespace formsql {
namespace {

using Symbols = icu::DateFormatSymbols;

constexpr std::string_view kIso = "%Y-%m-%d";
constexpr std::string_view kDirectives = "YymdebBhaAHIMSfpzZ%";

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

/// The position of the letter of the directive that starts at `percent`. A flag may stand between the two.
size_t letter_after(std::string_view format, size_t percent) {
    const std::string_view rest = format.substr(percent + 1);
    return percent + (rest.starts_with('-') || rest.starts_with(":z") ? 2 : 1);
}

std::string directives_in(std::string_view format) {
    std::string codes;
    for (size_t i = format.find('%'); i != std::string_view::npos; i = format.find('%', i + 1)) {
        i = letter_after(format, i);
        if (i >= format.size() || kDirectives.find(format[i]) == std::string_view::npos) {
            throw usage_error("the date format '{}' has a directive other than %{}", format, kDirectives);
        }
        codes += format[i];
    }
    return codes;
}

std::string without_shorthands(const std::string& format) {
    const std::string full =
        replace_all(replace_all(replace_all(format, "%F", kIso), "%T", "%H:%M:%S"), "%D", "%m/%d/%y");
    // In SQLite's strftime, %f includes the whole seconds.
    return full.find('S') == std::string::npos ? replace_all(full, ":%f", ":%S.%f") : full;
}

Nanoseconds grain_of(std::string_view codes) {
    const auto has = [&](const char* any) { return codes.find_first_of(any) != std::string_view::npos; };
    if (!has("HI")) return kOneDay;
    if (!has("M")) return kOneHour;
    if (!has("S")) return kOneMinute;
    return has("f") ? kOneMillisecond : kOneSecond;
}

/// Whether a format spells out that its times are in UTC, as "%H:%M:%SZ" does.
bool says_utc(std::string_view format) {
    const auto has = [&](std::string_view text) { return format.find(text) != std::string_view::npos; };
    return (format.ends_with('Z') && !format.ends_with("%Z")) || has("UTC") || has("GMT") ||
           format.ends_with("+00:00") || format.ends_with("+0000");
}

bool read_pattern(DateReader& reader, std::string_view format) {
    for (size_t i = 0; i < format.size(); ++i) {
        reader.skip_stop_unless(format[i]);
        // Many programs leave out a fraction that is zero.
        if (format.substr(i).starts_with(".%f") && !reader.rest().starts_with('.')) {
            i += 2;
            continue;
        }
        const bool is_directive = format[i] == '%';
        if (is_directive) i = letter_after(format, i);
        if (!(is_directive ? reader.directive(format[i]) : reader.literal(format[i]))) return false;
    }
    reader.skip_stop_unless(' ');
    return true;
}

bool read_rfc3339(DateReader& reader) {
    if (!read_pattern(reader, kIso)) return false;
    if (reader.rest().empty()) return true;
    if (!(reader.literal('T') || reader.rest().starts_with(' ')) || !read_pattern(reader, " %H:%M"))
        return false;
    if (reader.literal(':') && !read_pattern(reader, "%S.%f")) return false;
    return reader.rest().empty() || read_pattern(reader, " %z");
}

/// Reads a number of units since 1970, which may have a sign and a fraction.
std::optional<WrittenTime> read_epoch(std::string_view text, Nanoseconds unit) {
    const bool is_negative = text.starts_with('-');
    text.remove_prefix(is_negative ? 1 : 0);
    const std::string_view whole = text.substr(0, text.find('.'));
    const std::string_view fraction = text.substr(std::min(text.size(), whole.size() + 1));
    const auto is_digits = [](std::string_view part) {
        return std::all_of(part.begin(), part.end(), is_digit);
    };
    const std::optional<int64_t> units =
        is_digits(whole) && is_digits(fraction) ? parse_integer(whole) : std::nullopt;
    if (!units) return std::nullopt;
    const Nanoseconds length = *units * unit + fraction_of(fraction) * unit / kOneSecond;
    const UtcTime instant = is_negative ? -length : length;
    return is_in_calendar(instant) ? std::optional(WrittenTime{instant, 0}) : std::nullopt;
}

std::string offset_text(Nanoseconds offset, std::string_view separator) {
    const int64_t minutes = whole_units(offset < 0 ? -offset : offset, kOneMinute);
    return fmt::format("{}{:02}{}{:02}", offset < 0 ? '-' : '+', minutes / 60, separator, minutes % 60);
}

/// `text` is `wall` as timestamp_text() writes it.
std::string write_directive(char code, WallTime wall, const std::string& text,
                            const DateFormat::Names* names) {
    const auto month = static_cast<size_t>((text[5] - '0') * 10 + (text[6] - '0') - 1);
    const auto weekday = static_cast<size_t>((whole_units(wall, kOneDay) % 7 + 11) % 7);
    const int64_t hour = whole_units(wall - round_down(wall, kOneDay), kOneHour);
    switch (code) {
        case 'Y': return text.substr(0, 4);
        case 'y': return text.substr(2, 2);
        case 'm': return text.substr(5, 2);
        case 'd':
        case 'e': return text.substr(8, 2);
        case 'B': return names->months[month];
        case 'b':
        case 'h': return names->months[12 + month];
        case 'A': return names->days[weekday];
        case 'a': return names->days[7 + weekday];
        case 'H': return text.substr(11, 2);
        case 'I': return fmt::format("{:02}", (hour + 11) % 12 + 1);
        case 'p': return hour < 12 ? "AM" : "PM";
        case 'M': return text.substr(14, 2);
        case 'S': return text.substr(17, 2);
        case 'f':
            return fmt::format("{:03}", whole_units(wall - round_down(wall, kOneSecond), kOneMillisecond));
        case 'Z': return "UTC";
        default: return "%";
    }
}

}  // namespace

DateFormat::DateFormat(const std::string& format, const std::string& locale)
    : format_(without_shorthands(format)),
      codes_(directives_in(format_)),
      grain_(grain_of(codes_)),
      is_utc_(says_utc(format_)) {
    if (format == "epoch" || format == "epoch_ms") {
        kind_ = Kind::Epoch;
        grain_ = format == "epoch" ? kOneSecond : kOneMillisecond;
        is_utc_ = true;
    } else if (!has_any("Yy") || !has_any("mbBh") || !has_any("de")) {
        throw usage_error(
            R"(the date format '{}' needs a year, a month and a day, as in %d.%m.%Y; or give "epoch" or "epoch_ms")",
            format);
    }
    if (has_any("bBhaA")) names_ = std::make_shared<const Names>(names_in(locale));
}

DateFormat DateFormat::rfc3339() {
    DateFormat format("%FT%TZ");
    format.kind_ = Kind::Rfc3339;
    return format;
}

void DateFormat::require_clear_time() const {
    if (has_any("I") && !has_any("p"))
        throw usage_error("the format '{}' has %I with no %p; add %p, or use %H for hours up to 23", format_);
    if ((has_any("Mp") && !has_any("HI")) || (has_any("S") && !has_any("M")) ||
        (has_any("f") && !has_any("S")))
        throw usage_error("the format '{}' leaves out a part of the time; write it as in %H:%M:%S.%f",
                          format_);
}

bool DateFormat::has_offset() const {
    return has_any("z") && !has_any("Z");
}

bool DateFormat::may_read_offset() const {
    return format_ == kIso || has_any("zZ");
}

std::optional<std::string> DateFormat::read(std::string_view text) const {
    if (kind_ != Kind::Pattern) {
        const std::optional<WrittenTime> time = read_time(text);
        return time && is_in_calendar(time->wall) ? std::optional(iso_date(whole_units(time->wall, kOneDay)))
                                                  : std::nullopt;
    }
    DateReader reader(text, names_.get());
    if (!read_pattern(reader, format_)) return std::nullopt;
    const std::string_view rest = reader.rest();
    const bool time_follows =
        format_ == kIso && rest.size() >= 6 && (rest[0] == 'T' || rest[0] == ' ') && rest[3] == ':';
    const std::optional<Day> day = reader.day();
    return day && (rest.empty() || time_follows) ? std::optional(iso_date(*day)) : std::nullopt;
}

std::optional<WrittenTime> DateFormat::read_time(std::string_view text) const {
    if (is_epoch()) return read_epoch(text, grain_);
    DateReader reader(text, names_.get());
    const bool matches = kind_ == Kind::Rfc3339 ? read_rfc3339(reader) : read_pattern(reader, format_);
    std::optional<WrittenTime> time = matches && reader.rest().empty() ? reader.time() : std::nullopt;
    if (time && !time->offset && is_utc_ && kind_ == Kind::Pattern) time->offset = 0;
    return time;
}

std::string DateFormat::write(std::string_view iso) const {
    return write_time(parse_day(iso).value_or(0) * kOneDay);
}

std::string DateFormat::write_time(WallTime wall, Nanoseconds offset) const {
    if (is_epoch()) return std::to_string(whole_units(wall, grain_));
    const std::string plain = timestamp_text(wall);
    std::string text;
    for (size_t i = 0; i < format_.size(); ++i) {
        if (format_[i] != '%') {
            text += format_[i];
            continue;
        }
        const char flag = format_[i + 1];
        i = letter_after(format_, i);
        const char code = format_[i];
        const std::string piece = code == 'z' ? offset_text(offset, flag == ':' ? ":" : "")
                                              : write_directive(code, wall, plain, names_.get());
        const bool is_unpadded = (flag == '-' && code != 'f') || code == 'e';
        text += is_unpadded && piece.starts_with('0') ? piece.substr(1) : piece;
    }
    return text;
}

bool DateFormat::can_write(WallTime wall) const {
    return is_in_calendar(wall) && read(write_time(wall)) == iso_date(whole_units(wall, kOneDay));
}

}  // namespace formsql
