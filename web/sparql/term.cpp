#include "web/sparql/term.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/text/strings.hpp"
#include "base/text/units.hpp"

namespace formsql::sparql {
namespace {

struct IntegerType {
    std::string_view name;
    double min_value;
    double max_value;
};

constexpr double kAny = std::numeric_limits<double>::max();
constexpr std::array<IntegerType, 13> kIntegerTypes{{{"integer", -kAny, kAny},
                                                     {"long", -0x1p63, 0x1p63},
                                                     {"int", -0x1p31, 0x1p31 - 1},
                                                     {"short", -32768, 32767},
                                                     {"byte", -128, 127},
                                                     {"nonNegativeInteger", 0, kAny},
                                                     {"positiveInteger", 1, kAny},
                                                     {"nonPositiveInteger", -kAny, 0},
                                                     {"negativeInteger", -kAny, -1},
                                                     {"unsignedLong", 0, 0x1p64},
                                                     {"unsignedInt", 0, 0x1p32 - 1},
                                                     {"unsignedShort", 0, 65535},
                                                     {"unsignedByte", 0, 255}}};
constexpr ptrdiff_t kMaxExactDigits = 15;
// XML Schema asks a processor for this many digits of a decimal, and no more.
constexpr ptrdiff_t kMaxPortableDigits = 18;

// Virtuoso prints a float with six digits, and compares it with all of them.
constexpr double kFloatTolerance = 2e-5;

std::string_view xsd_name(const Term& term) {
    return term.datatype().starts_with(kXsd) ? term.datatype().substr(kXsd.size()) : "";
}

bool is_of_type(std::string_view type, std::string_view text, double value) {
    if (type == "double" || type == "float") return true;
    if (type == "decimal") return text.find_first_of("eE") == std::string_view::npos;
    const auto* found = std::find_if(kIntegerTypes.begin(), kIntegerTypes.end(),
                                     [&](const IntegerType& candidate) { return candidate.name == type; });
    return found != kIntegerTypes.end() && text.find_first_of(".eE") == std::string_view::npos &&
           value >= found->min_value && value <= found->max_value;
}

/// Whether every store can compute with this number. A store may take a larger or a longer one for no number.
bool is_in_range(const Term& term, double value) {
    const std::string_view text = term.text();
    if (xsd_name(term) == "float")
        return value == 0 || (std::abs(value) >= std::numeric_limits<float>::min() &&
                              std::abs(value) <= std::numeric_limits<float>::max());
    return term.is_float() || std::count_if(text.begin(), text.end(), is_digit) <= kMaxPortableDigits ||
           parse_integer(text);
}

}  // namespace

bool is_iri(std::string_view text) {
    const auto is_barred = [](char c) {
        return static_cast<unsigned char>(c) <= ' ' ||
               std::string_view("<>\"{}|^`\\").find(c) != std::string_view::npos;
    };
    const size_t colon = text.find_first_of(":/?#");
    return colon != std::string_view::npos && text[colon] == ':' && is_letter(text.front()) &&
           std::none_of(text.begin(), text.end(), is_barred);
}

bool is_ascii(std::string_view text) {
    return std::all_of(text.begin(), text.end(), [](char c) { return static_cast<unsigned char>(c) < 0x80; });
}

Term Term::rdf(std::string_view name) {
    return iri(std::string("http://www.w3.org/1999/02/22-rdf-syntax-ns#").append(name));
}

Term Term::literal(std::string_view text, std::string_view language, std::string_view datatype) {
    std::string code = "\"";
    code.append(text);
    code += '"';
    if (!language.empty()) {
        code += '@';
        code.append(language);
    } else if (!datatype.empty()) {
        code.append("^^").append(datatype);
    }
    return Term(std::move(code));
}

std::string_view Term::suffix() const {
    return is(Kind::Literal) ? std::string_view(code_).substr(code_.rfind('"') + 1) : "";
}

std::string_view Term::text() const {
    const std::string_view rest =
        std::string_view(code_).substr(std::min<size_t>(code_.size(), is(Kind::Blank) ? 2 : 1));
    return is(Kind::Iri) || is(Kind::Literal) ? rest.substr(0, rest.size() - suffix().size() - 1) : rest;
}

std::string_view Term::language() const {
    return suffix().starts_with('@') ? suffix().substr(0, suffix().find("--")).substr(1) : "";
}

std::string_view Term::direction() const {
    const size_t dashes = suffix().starts_with('@') ? suffix().find("--") : std::string_view::npos;
    return dashes == std::string_view::npos ? "" : suffix().substr(dashes + 2);
}

std::string_view Term::datatype() const {
    return suffix().starts_with("^^") ? suffix().substr(2) : "";
}

bool Term::is_string() const {
    return is(Kind::Literal) && (datatype().empty() || xsd_name(*this) == "string");
}

std::optional<double> Term::number() const {
    const std::string_view type = xsd_name(*this);
    if (type.empty()) return std::nullopt;
    const std::string_view digits = text();
    const std::optional<double> value =
        parse_real(digits.starts_with('+') && !digits.starts_with("+-") ? digits.substr(1) : digits);
    return value && is_of_type(type, digits, *value) ? value : std::nullopt;
}

bool Term::is_float() const {
    return xsd_name(*this) == "double" || xsd_name(*this) == "float";
}

bool Term::is_exact_number() const {
    const std::string_view digits = text();
    return number() && !is_float() &&
           std::count_if(digits.begin(), digits.end(), is_digit) <= kMaxExactDigits;
}

std::string Term::to_sparql() const {
    if (!is(Kind::Literal)) return code_;
    std::string out = "\"";
    for (const char c : text()) {
        const size_t special = std::string_view("\\\"\n\r\t").find(c);
        out += special == std::string_view::npos ? std::string(1, c) : std::string{'\\', "\\\"nrt"[special]};
    }
    return out + '"' + (datatype().empty() ? std::string(suffix()) : "^^" + iri(datatype()).code());
}

std::optional<int> compare_numbers(const Term& a, const Term& b) {
    const std::optional<double> first = a.number();
    const std::optional<double> second = first ? b.number() : std::nullopt;
    if (!first || !second || !is_in_range(a, *first) || !is_in_range(b, *second)) return std::nullopt;
    const bool are_close = std::abs(*first - *second) <= kFloatTolerance * std::abs(*second);
    if (are_close && !(a.is_exact_number() && b.is_exact_number())) return std::nullopt;
    return static_cast<int>(*first > *second) - static_cast<int>(*first < *second);
}

Verdict same(const Term& a, const Term& b) {
    if (!a.datatype().empty() && a.number() && b.number()) {
        const std::optional<int> order = compare_numbers(a, b);
        if (order == 0 && a == b) return Verdict::Yes;
        return order.value_or(0) != 0 ? Verdict::No : Verdict::Doubt;
    }
    if (a == b) return Verdict::Yes;
    // Dates and booleans have several spellings, which some stores match by value.
    const bool have_values =
        a.is(Term::Kind::Literal) && b.is(Term::Kind::Literal) && !a.is_string() && !b.is_string();
    return have_values || a.text() == b.text() ? Verdict::Doubt : Verdict::No;
}

}  // namespace formsql::sparql
