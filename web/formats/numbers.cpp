#include "web/formats/numbers.hpp"

#include <array>
#include <charconv>

#include "base/text/regex.hpp"
#include "base/text/strings.hpp"
#include "base/text/units.hpp"
#include "capabilities/values/decimal.hpp"

namespace formsql {
namespace {

bool take(std::string_view& text, std::string_view start) {
    if (!text.starts_with(start)) return false;
    text.remove_prefix(start.size());
    return true;
}

size_t take_digits(std::string_view& text, std::string& plain) {
    size_t count = 0;
    while (count < text.size() && is_digit(text[count])) ++count;
    plain += text.substr(0, count);
    text.remove_prefix(count);
    return count;
}

bool take_group_mark(std::string_view& text, char decimal) {
    return take(text, decimal == '.' ? "," : ".") || take(text, " ") || take(text, "'") ||
           take(text, "\u2019") || take(text, "\u00A0") || take(text, "\u202F") || take(text, "\u2009");
}

/// Rewrites a number as C writes it: with no group marks, and with a decimal point.
std::optional<std::string> ungrouped(std::string_view text, char decimal) {
    std::string plain;
    take(text, "\u200E");  // A left-to-right mark keeps the sign on the left in right-to-left text.
    if (take(text, "-") || take(text, "\u2212") || take(text, "\u2013")) {
        plain = "-";
    } else {
        take(text, "+");
    }
    size_t group = take_digits(text, plain);
    bool grouped = false;
    while (take_group_mark(text, decimal)) {
        if (group > 3 || group < (grouped ? 2 : 1) || plain == "0" || plain == "-0") return std::nullopt;
        group = take_digits(text, plain);
        grouped = true;
    }
    if (grouped && group != 3) return std::nullopt;
    if (take(text, {&decimal, 1})) {
        plain += '.';
        take_digits(text, plain);
    }
    if (!text.empty() && fold(text.front()) != 'e') return std::nullopt;
    plain += text;
    return plain;
}

std::optional<Value> whole_number(std::string_view plain) {
    const size_t point = plain.find('.');
    if (point == std::string_view::npos ||
        plain.find_first_not_of('0', point + 1) == std::string_view::npos) {
        if (const std::optional<int64_t> integer = parse_integer(plain.substr(0, point))) return *integer;
    }
    const std::optional<double> real = parse_real(plain);
    if (!real || *real <= -0x1p53 || *real >= 0x1p53) return std::nullopt;
    const auto whole = static_cast<int64_t>(*real);
    return static_cast<double>(whole) == *real ? std::optional<Value>(whole) : std::nullopt;
}

}  // namespace

std::optional<Value> read_number(std::string_view text, Type type, char decimal) {
    const std::optional<std::string> plain = ungrouped(text, decimal);
    if (!plain) return std::nullopt;
    if (type == Type::Integer) return whole_number(*plain);
    const std::optional<double> real = parse_decimal(*plain);
    return real ? std::optional<Value>(*real) : std::nullopt;
}

bool is_ip_address(std::string_view text) {
    static const Regex address(R"(((25[0-5]|2[0-4]\d|1?\d?\d)\.){3}(25[0-5]|2[0-4]\d|1?\d?\d))");
    return address.matches_whole(text);
}

std::string write_number(const Value& number) {
    if (number.is_integer()) return number.to_text();
    std::array<char, 400> digits{};
    return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(),
                                         as_written(number.real()), std::chars_format::fixed)
                               .ptr};
}

}  // namespace formsql
