#pragma once

#include "web/sparql/grammar.hpp"

namespace formsql::sparql {

/// A part of a FILTER that tests one variable against constants. Its numbers are exact, and its strings
/// plain.
struct Condition {
    enum class Test : uint8_t {
        Less,  ///< these four take a number
        LessEqual,
        Greater,
        GreaterEqual,
        OneOf,     ///< IRIs, numbers or strings, of one kind
        NotEqual,  ///< an IRI or a number
        Contains,  ///< these two take a string
        StartsWith,
    };

    Term variable;
    Test test;
    std::vector<Term> operands;

    Verdict judge(const Term& value) const;
    std::string to_sparql() const;

    /// Asked for ?x = 5.0, Virtuoso answers with that constant, though what it holds is 5.
    bool may_be_echoed() const;
};

/// Nothing if the expression is of another form.
std::optional<Condition> read_condition(const Node& expression);

}  // namespace formsql::sparql
