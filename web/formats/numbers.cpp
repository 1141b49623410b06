#include "web/formats/numbers.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/text/regex.hpp"
#include "base/text/strings.hpp"
#include "base/text/units.hpp"
#include "capabilities/values/decimal.hpp"

namespace formsql {
namespace {

constexpr std::array<std::string_view, 3> kDashes{"-", "\u2212", "\u2013"};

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
    if (std::any_of(kDashes.begin(), kDashes.end(),
                    [&](std::string_view dash) { return take(text, dash); })) {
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

bool take_last(std::string_view& text, std::string_view end) {
    if (!text.ends_with(end)) return false;
    text.remove_suffix(end.size());
    return true;
}

/// What stands around the digits of an amount, taken off from the outside in.
class AmountMarks {
public:
    explicit AmountMarks(std::string_view text) : text_(text) {
        while (take_sign() || take_currency()) {
        }
    }

    std::string_view digits() const { return text_; }
    bool is_negative() const { return is_negative_; }
    bool has_currency() const { return has_currency_; }

private:
    bool take_sign() {
        if (has_sign_) return false;
        is_negative_ = take_brackets() || take_minus();
        has_sign_ = is_negative_ || take(text_, "+");
        return has_sign_;
    }

    bool take_brackets() {
        if (!text_.starts_with('(') || !text_.ends_with(')')) return false;
        text_ = trimmed(text_.substr(1, text_.size() - 2));
        return true;
    }

    bool take_minus() {
        // In "12,-" the dash stands for the cents.
        const bool may_follow = text_.find_last_of(".,") == std::string_view::npos ||
                                text_.find_last_of(".,") < text_.find_last_of("0123456789");
        return std::any_of(kDashes.begin(), kDashes.end(), [&](std::string_view dash) {
            return take(text_, dash) || (may_follow && take_last(text_, dash));
        });
    }

    bool take_currency() {
        // The cent sign is left out, since 50¢ is not 50 beside $1.
        static const std::string currency =
            R"((?:[A-Z]{0,3}\$|[^\P{Sc}¢￠]|USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|INR|BRL|MXN|ZAR|kr\.?|Fr\.|zł|Kč|Ft|円|元))";
        static const Regex before("^" + currency + R"(\p{Zs}?)");
        static const Regex after(R"(\p{Zs}?)" + currency + "$");
        if (has_currency_) return false;
        const std::optional<std::string> first = before.find(text_);
        const std::optional<std::string> last = first ? std::nullopt : after.find(text_);
        has_currency_ = (first && take(text_, *first)) || (last && take_last(text_, *last));
        return has_currency_;
    }

    std::string_view text_;
    bool has_sign_ = false;
    bool is_negative_ = false;
    bool has_currency_ = false;
};

/// Whether digits in brackets, or before a dash, are more likely a year than a debt.
bool is_like_a_year(std::string_view digits) {
    const int64_t number = digits.size() == 4 ? parse_integer(digits).value_or(0) : 0;
    return number >= 1800 && number < 2200;
}

}  // namespace

std::optional<Value> read_amount(std::string_view text, Type type, char decimal) {
    if (std::optional<Value> plain = read_number(text, type, decimal)) return plain;
    const AmountMarks marks(text);
    std::string_view digits = marks.digits();
    for (const std::string_view dash : kDashes) {
        if (take_last(digits, decimal + std::string(dash))) break;
    }
    const bool is_bare =
        !digits.empty() && (is_digit(digits.front()) || digits.front() == decimal) && !has_letter(digits);
    if (!is_bare || (!marks.has_currency() && is_like_a_year(digits) && digits == marks.digits()))
        return std::nullopt;
    return read_number((marks.is_negative() ? "-" : "") + std::string(digits), type, decimal);
}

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
