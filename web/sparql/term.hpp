// Term, an RDF term or a SPARQL variable, and the comparison of terms. Stores do not all compare terms alike,
// so a comparison can also answer that it is in doubt.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace formsql::sparql {

constexpr std::string_view kXsd = "http://www.w3.org/2001/XMLSchema#";

/// Whether `text` is an absolute IRI that can stand between < and > without escapes.
bool is_iri(std::string_view text);

bool is_ascii(std::string_view text);

/// An RDF term, a variable, or the unbound value.
class Term {
public:
    enum class Kind : char {
        Unbound = 0,
        Iri = '<',
        Blank = '_',
        Literal = '"',
        Variable = '?',
        /// A constant of a query that only the store can expand, since it has a relative IRI or one of the
        /// store's own prefixes. It may be any term.
        Unresolved = '~',
    };

    Term() = default;

    /// Rebuilds a term from its code(), which is like N-Triples with nothing escaped.
    explicit Term(std::string code) : code_(std::move(code)) {}

    static Term iri(std::string_view text) { return Term("<" + std::string(text) + ">"); }
    static Term blank(std::string_view label) { return Term("_:" + std::string(label)); }
    static Term variable(std::string_view name) { return Term("?" + std::string(name)); }
    static Term unresolved(std::string_view written) { return Term("~" + std::string(written)); }

    /// The IRI of `name` in the rdf: namespace.
    static Term rdf(std::string_view name);

    /// Neither the language nor the datatype may have a quotation mark. The language may end in a direction,
    /// as in "ar--rtl".
    static Term literal(std::string_view text, std::string_view language = {},
                        std::string_view datatype = {});

    const std::string& code() const { return code_; }
    Kind kind() const { return static_cast<Kind>(code_[0]); }
    bool is(Kind wanted) const { return kind() == wanted; }
    bool is_constant() const { return is(Kind::Iri) || is(Kind::Literal); }

    /// The IRI, the label, the lexical form or the name.
    std::string_view text() const;
    /// The language tag, without the direction.
    std::string_view language() const;
    /// The base direction of a text in some language: "ltr", "rtl" or empty.
    std::string_view direction() const;
    std::string_view datatype() const;

    /// Whether this is a literal with no datatype, or an xsd:string.
    bool is_string() const;
    /// Whether this is a literal with no language and no datatype.
    bool is_plain() const { return is(Kind::Literal) && code_.ends_with('"'); }

    /// The numeric value; nothing unless the term is a finite number that its datatype allows.
    std::optional<double> number() const;

    /// Whether this is an xsd:float or an xsd:double, which a store may print with fewer digits than it
    /// holds.
    bool is_float() const;

    /// Whether this is an integer or a decimal that is short enough for number() to distinguish it from all
    /// others.
    bool is_exact_number() const;

    /// The term as a query or N-Triples writes it.
    std::string to_sparql() const;

    auto operator<=>(const Term& other) const = default;

private:
    std::string_view suffix() const;

    std::string code_;
};

using Triple = std::array<Term, 3>;
enum Position : size_t { kSubject, kPredicate, kObject };

/// The outcome of a test on terms. It is Doubt where stores may disagree.
enum class Verdict : uint8_t { No, Doubt, Yes };

/// Whether a store treats two constants as the same term.
Verdict same(const Term& a, const Term& b);

/// Compares two numbers as a store does, and returns a negative value, zero or a positive value. Returns
/// nothing if the order is in doubt, or if some store may not take either term for a number.
std::optional<int> compare_numbers(const Term& a, const Term& b);

}  // namespace formsql::sparql
