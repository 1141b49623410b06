#include "authoring/learn/layout/types.hpp"

#include <algorithm>
#include <set>

#include "base/text/regex.hpp"
#include "base/text/strings.hpp"
#include "web/formats/date_format.hpp"
#include "web/formats/numbers.hpp"

namespace formsql {
namespace {

using Texts = std::vector<std::string>;

constexpr std::array kDateFormats{"%Y-%m-%d", "%d.%m.%Y",  "%d/%m/%Y", "%m/%d/%Y", "%Y/%m/%d",
                                  "%d-%m-%Y", "%b %d, %Y", "%d %b %Y", "%d-%b-%Y"};
constexpr size_t kLongestUnit = 8;

bool is_null_marker(const std::string& text) {
    return has_word("- -- \u2013 \u2014 n/a (none) null", folded(text));
}

template <class Fits>
bool all_fit(const Texts& texts, const Fits& fits) {
    return std::all_of(texts.begin(), texts.end(), fits);
}

std::optional<Spelling> as_dates(const Texts& texts) {
    std::vector<std::string> fitting;
    for (const char* format : kDateFormats) {
        // A timestamp would lose its time.
        if (all_fit(texts, [dates = DateFormat(format)](const std::string& text) {
                return dates.read(text) && text.find(':') == std::string::npos;
            }))
            fitting.emplace_back(format);
    }
    if (fitting.size() > 1)
        return Spelling{Type::Text,
                        {{"type", toml_text("text"),
                          unconfirmed("dates, as " + join(fitting, " or ") + "; set type and format")}}};
    if (fitting.empty()) return std::nullopt;
    const DateFormat dates(fitting.front());
    Spelling spelling{Type::Date,
                      {{"type", toml_text("date")}},
                      [dates](const std::string& text) {
                          return dates.read(text) ? Value(dates.read(text).value_or("")) : Value();
                      },
                      [dates](const Value& value) { return dates.write(value.text()); }};
    if (fitting.front() != kDateFormats.front())
        spelling.lines.push_back({"format", toml_text(fitting.front())});
    return spelling;
}

/// Strips a leading currency sign or a trailing unit from all the texts, and returns the pattern that does
/// so.
std::optional<std::string> strip_units(Texts& texts) {
    static const Regex before(R"(^[^\d+\x{2212}-]*)");
    static const Regex after(R"(\D*$)");
    const std::string sign = before.find(texts.front()).value_or("");
    const std::string unit = after.find(texts.front()).value_or("");
    const bool is_unit = (sign.empty() || !has_letter(sign) || sign.ends_with(' ')) &&
                         (!has_letter(unit) || unit.starts_with(' '));
    const bool is_path = sign.ends_with('/');
    // Brackets, or a dash at the end, may make an amount negative.
    if (sign.find('(') != std::string::npos || unit.starts_with('-') || unit.ends_with('-'))
        return std::nullopt;
    if ((sign.empty() && unit.empty()) || !is_unit || is_path || sign.size() + unit.size() > kLongestUnit + 4)
        return std::nullopt;
    const std::string singular = quote_regex(unit.ends_with('s') ? unit.substr(0, unit.size() - 1) : unit) +
                                 (has_letter(unit) ? "s?" : "");
    // The pattern leaves any other text whole, so that it causes an error and does not become NULL.
    const std::string pattern = "^" + (sign.empty() ? "" : "(?:" + quote_regex(sign) + ")?") + "(.*?)" +
                                (unit.empty() ? "" : "(?:" + singular + ")?") + "$";
    const Regex regex(pattern);
    for (std::string& text : texts) text = regex.find(text).value_or(text);
    return pattern;
}

std::optional<Spelling> as_numbers(Texts texts, bool numbers_are_marked) {
    const std::optional<std::string> pattern = strip_units(texts);
    const auto is_code = [](const std::string& text) {
        return (text.size() > 1 && text[0] == '0' && is_digit(text[1])) || text.starts_with('+') ||
               has_letter(text);
    };
    if (std::any_of(texts.begin(), texts.end(), is_code) || all_fit(texts, is_ip_address))
        return std::nullopt;
    for (const char decimal : {'.', ','}) {
        if (!all_fit(texts, [&](const std::string& text) {
                return read_number(text, Type::Real, decimal).has_value();
            }))
            continue;
        const bool is_whole =
            all_fit(texts, [&](const std::string& text) { return text.find(decimal) == std::string::npos; });
        // If 1.234 and 567 occur together, the point groups thousands; if they were fractions, all would have
        // it.
        const auto is_plain = [](const std::string& text) { return text.find('.') == std::string::npos; };
        const bool may_be_thousands =
            !numbers_are_marked && decimal == '.' && !is_whole && all_fit(texts, [](const std::string& text) {
                return text.find(',') == std::string::npos && read_number(text, Type::Integer, ',');
            });
        if (may_be_thousands && std::any_of(texts.begin(), texts.end(), is_plain)) continue;
        const Type type = is_whole ? Type::Integer : Type::Real;
        if (is_whole && !all_fit(texts, [&](const std::string& text) {
                return read_number(text, type, decimal).has_value();
            }))
            return std::nullopt;
        const std::optional<Regex> regex = pattern ? std::optional(Regex(*pattern)) : std::nullopt;
        Spelling spelling{
            type,
            {{"type", toml_text(type_name(type)),
              may_be_thousands ? unconfirmed("if the point groups thousands, add decimal = \",\"") : ""}},
            [=](const std::string& text) {
                return read_number(regex ? regex->find(text).value_or("") : text, type, decimal)
                    .value_or(Value());
            },
            write_number};
        if (pattern) spelling.lines.push_back({"pattern", toml_text(*pattern)});
        if (decimal == ',') spelling.lines.push_back({"decimal", toml_text(",")});
        return spelling;
    }
    return std::nullopt;
}

}  // namespace

Spelling spelling_of(Texts texts, bool numbers_are_marked) {
    std::set<std::string> nulls;
    for (const std::string& text : texts) {
        if (is_null_marker(text)) nulls.insert(toml_text(text));
    }
    std::erase_if(texts, is_null_marker);
    std::optional<Spelling> found = texts.empty() ? std::nullopt : as_dates(texts);
    if (!found && !texts.empty()) found = as_numbers(texts, numbers_are_marked);
    Spelling spelling = found.value_or(Spelling());
    if (!spelling.read)
        spelling.read = [](const std::string& text) { return is_null_marker(text) ? Value() : Value(text); };
    if (!spelling.write) spelling.write = [](const Value& value) { return value.to_text(); };
    if (!nulls.empty()) spelling.lines.push_back({"null", toml_list({nulls.begin(), nulls.end()})});
    return spelling;
}

}  // namespace formsql
