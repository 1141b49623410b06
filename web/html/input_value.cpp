#include "web/html/input_value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text/regex.hpp"
#include "base/text/units.hpp"
#include "capabilities/values/date.hpp"

namespace formsql {
namespace {

constexpr size_t kDateSize = 10;
constexpr double kDefaultSliderMax = 100;

std::optional<double> html_number(std::string_view text) {
    static const Regex valid(R"(-?(\d+(\.\d+)?|\.\d+)([eE][-+]?\d+)?)");
    return valid.matches_whole(text) ? parse_real(text) : std::nullopt;
}

/// Rounds away the error of binary fractions, since browsers step a slider in decimal arithmetic.
double to_decimal(double number) {
    return parse_real(fmt::format("{:.15g}", number)).value_or(number);
}

std::string slider_value(const Element& input) {
    const auto number = [&](const char* name) { return html_number(input.attribute_or_empty(name)); };
    const double low = number("min").value_or(0);
    const double high = std::max(low, number("max").value_or(kDefaultSliderMax));
    double value = std::clamp(number("value").value_or(low / 2 + high / 2), low, high);
    if (!equal_folded(input.attribute_or_empty("step"), "any")) {
        const double step = number("step") > 0.0 ? number("step").value_or(1) : 1;
        const double base = number("min").value_or(number("value").value_or(0));
        double stepped = to_decimal(base + std::floor(to_decimal((value - base) / step) + 0.5) * step);
        if (stepped > high) stepped = to_decimal(stepped - step);
        if (stepped < low) stepped = to_decimal(stepped + step);
        if (stepped >= low && stepped <= high) value = stepped;
    }
    return fmt::format("{}", to_decimal(value));
}

bool is_valid_date(std::string_view text) {
    return parse_day(text) && !text.starts_with("0000");
}

bool is_valid_time(std::string_view text) {
    static const Regex valid(R"(([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,3})?)?)");
    return valid.matches_whole(text);
}

bool is_valid_week(const std::string& text) {
    static const Regex valid(R"(\d{4}-W(0[1-9]|[1-4]\d|5[0-3]))");
    if (!valid.matches_whole(text) || text.starts_with("0000")) return false;
    // A year has 53 weeks if it begins or ends on a Thursday, as day 0 was.
    const auto is_thursday = [&](const char* day) {
        return parse_day(text.substr(0, 4) + day).value_or(1) % 7 == 0;
    };
    return !text.ends_with("53") || is_thursday("-01-01") || is_thursday("-12-31");
}

/// The date, a "T", and the shortest form of the time; empty if the text is not a date and a time.
std::string normalised_date_and_time(const std::string& text) {
    if (text.size() <= kDateSize || (text[kDateSize] != 'T' && text[kDateSize] != ' ')) return "";
    std::string time = text.substr(kDateSize + 1);
    if (!is_valid_date(text.substr(0, kDateSize)) || !is_valid_time(time)) return "";
    while (time.find('.') != std::string::npos && (time.back() == '0' || time.back() == '.')) time.pop_back();
    if (time.ends_with(":00") && time.find(':') != time.rfind(':')) time.erase(time.rfind(':'));
    return text.substr(0, kDateSize) + "T" + time;
}

std::string trimmed_addresses(std::string_view list) {
    std::vector<std::string> addresses;
    for (const std::string_view address : split(list, ',')) addresses.emplace_back(trimmed(address));
    return join(addresses, ",");
}

}  // namespace

std::string input_value(const Element& input, const std::string& type) {
    static const Regex colour("#[[:xdigit:]]{6}");
    std::string value(input.attribute_or_empty("value"));
    if (type == "hidden") return value;
    if (type == "range") return slider_value(input);
    if (type == "color") return colour.matches_whole(value) ? folded(value) : "#000000";
    if (type == "number") return html_number(value) ? value : "";
    if (type == "date") return is_valid_date(value) ? value : "";
    if (type == "month") return is_valid_date(value + "-01") ? value : "";
    if (type == "week") return is_valid_week(value) ? value : "";
    if (type == "time") return is_valid_time(value) ? value : "";
    if (type == "datetime-local") return normalised_date_and_time(value);
    std::erase_if(value, [](char c) { return c == '\n' || c == '\r'; });
    if (type == "email" && input.has("multiple")) return trimmed_addresses(value);
    return type == "url" || type == "email" ? std::string(trimmed(value)) : value;
}

}  // namespace formsql
