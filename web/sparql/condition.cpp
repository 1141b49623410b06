#include "web/sparql/condition.hpp"

#include <algorithm>

namespace formsql::sparql {
namespace {

using Test = Condition::Test;

// These are in the order of Test.
constexpr std::array<std::string_view, 8> kSpellings{
    "<", "<=", ">", ">=", "IN", "!=", "CONTAINS", "STRSTARTS"};

Verdict verdict_of(bool truth) {
    return truth ? Verdict::Yes : Verdict::No;
}

/// Evaluates SPARQL's =, which compares numbers by value.
Verdict equals(const Term& value, const Term& operand) {
    const std::optional<int> order = compare_numbers(value, operand);
    if (order) return verdict_of(*order == 0);
    const bool are_alike =
        operand.is(Term::Kind::Iri) ? value.is(Term::Kind::Iri) : operand.is_plain() && value.is_string();
    return are_alike ? same(value, operand) : Verdict::Doubt;
}

bool suits(Test test, const Term& operand) {
    // Virtuoso finds the empty string in no string, whereas the standard finds it in every one.
    if (test >= Test::Contains) return operand.is_plain() && !operand.text().empty();
    return operand.is_exact_number() || (test >= Test::OneOf && operand.is(Term::Kind::Iri)) ||
           (test == Test::OneOf && operand.is_plain());
}

std::optional<Condition> checked(Condition condition) {
    const std::vector<Term>& operands = condition.operands;
    const auto fits = [&](const Term& operand) {
        // Virtuoso's IN misses non-ASCII terms.
        if (operands.size() > 1 && !is_ascii(operand.code())) return false;
        return suits(condition.test, operand) && operand.kind() == operands.front().kind() &&
               operand.is_plain() == operands.front().is_plain();
    };
    const bool is_supported = condition.variable.is(Term::Kind::Variable) && !operands.empty() &&
                              std::all_of(operands.begin(), operands.end(), fits);
    return is_supported ? std::optional(std::move(condition)) : std::nullopt;
}

/// The term of an operand; unbound if the operand is not a single term.
Term operand_of(const Node& node) {
    return node.bare().kind == Kind::Term ? term_of(node.bare()) : Term();
}

std::optional<Test> test_spelt(const Token& token) {
    if (token.is("=")) return Test::OneOf;
    const auto* found = std::find_if(kSpellings.begin(), kSpellings.end(),
                                     [&](std::string_view spelling) { return token.is(spelling); });
    return found == kSpellings.end() ? std::nullopt
                                     : std::optional(static_cast<Test>(found - kSpellings.begin()));
}

std::optional<Condition> read_comparison(const Node& node) {
    const Node& sign = *node.first->next;
    const std::optional<Test> test = test_spelt(sign.tokens.front());
    if (!test) return std::nullopt;
    Condition condition{operand_of(*node.first), *test, {}};
    for (const Node* operand = sign.next; operand != nullptr; operand = operand->next)
        condition.operands.push_back(operand_of(*operand));
    if (condition.variable.is_constant() && !sign.has("in")) {
        std::swap(condition.variable, condition.operands.front());
        if (*test < Test::OneOf) condition.test = static_cast<Test>((static_cast<int>(*test) + 2) % 4);
    }
    return checked(std::move(condition));
}

std::optional<Condition> read_alternatives(const Node& node) {
    Condition all{{}, Test::OneOf, {}};
    for (const Node* alternative : node.children()) {
        const std::optional<Condition> condition = read_condition(*alternative);
        if (!condition || condition->test != Test::OneOf ||
            (!all.operands.empty() && condition->variable != all.variable))
            return std::nullopt;
        all.variable = condition->variable;
        all.operands.insert(all.operands.end(), condition->operands.begin(), condition->operands.end());
    }
    return checked(std::move(all));
}

}  // namespace

Verdict Condition::judge(const Term& value) const {
    if (test >= Test::Contains) {
        const size_t position = value.text().find(operands.front().text());
        return value.is_string()
                   ? verdict_of(test == Test::Contains ? position != std::string_view::npos : position == 0)
                   : Verdict::Doubt;
    }
    if (test >= Test::OneOf) {
        Verdict best = Verdict::No;
        for (const Term& operand : operands) best = std::max(best, equals(value, operand));
        return test == Test::OneOf || best == Verdict::Doubt ? best : verdict_of(best == Verdict::No);
    }
    const std::optional<int> order = compare_numbers(value, operands.front());
    if (!order) return Verdict::Doubt;
    if (*order == 0) return verdict_of(test == Test::LessEqual || test == Test::GreaterEqual);
    return verdict_of((*order < 0) == (test <= Test::LessEqual));
}

bool Condition::may_be_echoed() const {
    return test == Test::OneOf && std::any_of(operands.begin(), operands.end(), [](const Term& operand) {
               return !operand.datatype().empty() && !operand.datatype().ends_with("#integer");
           });
}

std::string Condition::to_sparql() const {
    std::vector<std::string> written;
    for (const Term& operand : operands) written.push_back(operand.to_sparql());
    const std::string spelling(kSpellings.at(static_cast<size_t>(test)));
    if (test >= Test::Contains) return spelling + "(" + variable.code() + ", " + written.front() + ")";
    if (written.size() > 1) return variable.code() + " IN (" + join(written, ", ") + ")";
    return variable.code() + " " + (test == Test::OneOf ? "=" : spelling) + " " + written.front();
}

std::optional<Condition> read_condition(const Node& expression) {
    const Node& node = expression.bare();
    if (node.kind == Kind::Comparison) return read_comparison(node);
    if (node.kind == Kind::Or) return read_alternatives(node);
    const std::optional<Test> test = node.kind == Kind::Call && node.children().size() == 2
                                         ? test_spelt(node.tokens.front())
                                         : std::nullopt;
    return test ? checked({operand_of(*node.first), *test, {operand_of(*node.first->next)}}) : std::nullopt;
}

}  // namespace formsql::sparql
