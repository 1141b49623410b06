// Condition, a part of a SPARQL FILTER that tests one variable against constants, and that the proxy can
// evaluate itself. The constants are IRIs, exact numbers or plain strings.
#pragma once

#include "web/sparql/grammar.hpp"

namespace formsql::sparql {

struct Condition {
    enum class Test : uint8_t {
        Less,  ///< The four ordering tests take a number.
        LessEqual,
        Greater,
        GreaterEqual,
        OneOf,     ///< Takes IRIs, numbers or strings, all of one kind.
        NotEqual,  ///< Takes an IRI or a number.
        Contains,  ///< This and StartsWith take a string.
        StartsWith,
    };

    Term variable;
    Test test;
    std::vector<Term> operands;

    Verdict judge(const Term& value) const;
    std::string to_sparql() const;

    /// Whether an endpoint may return the condition's constant in place of the stored term. Asked for ?x =
    /// 5.0, Virtuoso answers 5.0 although it holds 5.
    bool may_be_echoed() const;
};

/// Reads an expression as a Condition. Returns nothing if it has another form.
std::optional<Condition> read_condition(const Node& expression);

}  // namespace formsql::sparql
