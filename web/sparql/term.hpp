#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace formsql::sparql {

constexpr std::string_view kXsd = "http://www.w3.org/2001/XMLSchema#";

/// Whether it is absolute, and can stand between < and > as it is.
bool is_iri(std::string_view text);

bool is_ascii(std::string_view text);

/// An RDF term, a variable, or nothing.
class Term {
public:
    enum class Kind : char { Unbound = 0, Iri = '<', Blank = '_', Literal = '"', Variable = '?' };

    Term() = default;

    /// From code(), which is like N-Triples with nothing escaped.
    explicit Term(std::string code) : code_(std::move(code)) {}

    static Term iri(std::string_view text) { return Term("<" + std::string(text) + ">"); }
    static Term blank(std::string_view label) { return Term("_:" + std::string(label)); }
    static Term variable(std::string_view name) { return Term("?" + std::string(name)); }

    /// Of RDF's own vocabulary.
    static Term rdf(std::string_view name);

    /// Neither the language nor the datatype may have a quotation mark.
    static Term literal(std::string_view text, std::string_view language = {},
                        std::string_view datatype = {});

    const std::string& code() const { return code_; }
    Kind kind() const { return static_cast<Kind>(code_[0]); }
    bool is(Kind wanted) const { return kind() == wanted; }
    bool is_constant() const { return is(Kind::Iri) || is(Kind::Literal); }

    /// The IRI, the label, the lexical form or the name.
    std::string_view text() const;
    std::string_view language() const;
    std::string_view datatype() const;

    /// A literal with no datatype, or xsd:string. A plain one has no language and no datatype.
    bool is_string() const;
    bool is_plain() const { return is(Kind::Literal) && code_.ends_with('"'); }

    /// Nothing unless it is a finite number that its datatype allows.
    std::optional<double> number() const;

    /// An xsd:float or an xsd:double, which a store may print with fewer digits than it holds.
    bool is_float() const;

    /// An integer or a decimal that is short enough for number() to keep it apart from all others.
    bool is_exact_number() const;

    /// As a query or N-Triples has it.
    std::string to_sparql() const;

    auto operator<=>(const Term& other) const = default;

private:
    std::string_view suffix() const;

    std::string code_;
};

using Triple = std::array<Term, 3>;
enum Position : size_t { kSubject, kPredicate, kObject };

/// Stores differ on the edges of the standard. Where they might, the answer is Doubt.
enum class Verdict : uint8_t { No, Doubt, Yes };

/// Whether a store takes two constants for the same.
Verdict same(const Term& a, const Term& b);

/// Below, at or above zero as a store orders two numbers. Nothing where in doubt, or for other terms.
std::optional<int> compare_numbers(const Term& a, const Term& b);

}  // namespace formsql::sparql
