#include "wrappers/sparql/term.hpp"

#include <algorithm>
#include <cmath>

#include "capabilities/text/strings.hpp"
#include "capabilities/text/units.hpp"

namespace formsql::sparql {
namespace {

constexpr std::string_view kExactTypes =
    "integer decimal int long short byte nonNegativeInteger positiveInteger nonPositiveInteger "
    "negativeInteger "
    "unsignedLong unsignedInt unsignedShort unsignedByte";
constexpr ptrdiff_t kMostExactDigits = 15;

// Virtuoso prints a float with six digits, and compares it with all of them.
constexpr double kBlur = 2e-5;

std::string_view xsd_name(const Term& term) {
    return term.datatype().starts_with(kXsd) ? term.datatype().substr(kXsd.size()) : "";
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
    code.append(text) += '"';
    if (!language.empty()) return Term(std::move((code += '@').append(language)));
    return Term(std::move(datatype.empty() ? code : code.append("^^").append(datatype)));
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
    return suffix().starts_with('@') ? suffix().substr(1) : "";
}

std::string_view Term::datatype() const {
    return suffix().starts_with("^^") ? suffix().substr(2) : "";
}

bool Term::is_string() const {
    return is(Kind::Literal) && (datatype().empty() || xsd_name(*this) == "string");
}

std::optional<double> Term::number() const {
    const std::string_view type = xsd_name(*this);
    if (type.empty() ||
        (type != "integer" && type != "double" && type != "float" && !has_word(kExactTypes, type)))
        return std::nullopt;
    return parse_real(text().starts_with('+') ? text().substr(1) : text());
}

bool Term::is_exact_number() const {
    const std::string_view digits = text();
    return number() && xsd_name(*this) != "double" && xsd_name(*this) != "float" &&
           std::count_if(digits.begin(), digits.end(), is_digit) <= kMostExactDigits;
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
    if (!second) return std::nullopt;
    const bool are_close = std::abs(*first - *second) <= kBlur * std::abs(*second);
    if (are_close && !(a.is_exact_number() && b.is_exact_number())) return std::nullopt;
    return static_cast<int>(*first > *second) - static_cast<int>(*first < *second);
}

Verdict same(const Term& a, const Term& b) {
    if (!a.datatype().empty() && a.number() && b.number()) {
        const std::optional<int> order = compare_numbers(a, b);
        return order == 0 && a == b ? Verdict::Yes : order.value_or(0) != 0 ? Verdict::No : Verdict::Doubt;
    }
    if (a == b) return Verdict::Yes;
    // Dates and booleans have several spellings, which some stores match by value.
    const bool have_values =
        a.is(Term::Kind::Literal) && b.is(Term::Kind::Literal) && !a.is_string() && !b.is_string();
    return have_values || a.text() == b.text() ? Verdict::Doubt : Verdict::No;
}

}  // namespace formsql::sparql
