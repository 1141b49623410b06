#include "wrappers/sparql/source_query.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "web/sparql/grammar.hpp"
#include "web/sparql/portable.hpp"

namespace formsql {
namespace {

using sparql::Kind;
using Rdf = sparql::Term;

// A store may print a float with fewer digits than it compares, and the printed value is the table's.
constexpr double kFloatMargin = 1e-5;
// Beyond this, a bound with its margin might not be finite.
constexpr double kLargestBound = 1e308;

/// The variables that a pattern offers: all that it names, or those that it selects if it is a subquery.
std::vector<std::string> variables_of(const sparql::Node& pattern) {
    std::vector<std::string> names;
    const auto add = [&](const sparql::Token& token) {
        if (token.kind == sparql::Token::Kind::Variable &&
            std::find(names.begin(), names.end(), token.term.text()) == names.end())
            names.emplace_back(token.term.text());
    };
    const sparql::Node* subquery = pattern.child(Kind::Query);
    if (subquery == nullptr) {
        std::for_each(pattern.tokens.begin(), pattern.tokens.end(), add);
        return names;
    }
    const std::vector<const sparql::Node*> selected = subquery->child(Kind::Projection)->children();
    if (selected.empty()) return variables_of(*subquery->child(Kind::Group));
    // The name of (expression AS ?name) stands before its bracket.
    for (const sparql::Node* item : selected)
        add(item->tokens.last(item->kind == Kind::Term ? 1 : 2).front());
    return names;
}

void record_resources(const sparql::Node& triples, std::set<std::string>& resources) {
    const auto record = [&](const sparql::Node& node) {
        if (node.kind == Kind::Term && term_of(node).is(Rdf::Kind::Variable))
            resources.emplace(term_of(node).text());
    };
    // The first node counts only if some property is not a path, since a path may run backwards from a
    // literal.
    bool is_subject = false;
    for (const sparql::Node* property : triples.children(Kind::Property)) {
        record(*property->first);
        is_subject = is_subject || property->first->kind == Kind::Term;
    }
    if (is_subject) record(*triples.first);
}

std::string real_test(const std::string& variable, Operator op, double value) {
    const double bound = std::clamp(value, -kLargestBound, kLargestBound);
    const double margin = std::abs(bound) * kFloatMargin;
    const std::string always = "BOUND(" + variable + ")";
    const std::string from = value < bound ? always : fmt::format("{} >= {:.15e}", variable, bound - margin);
    const std::string to = value > bound ? always : fmt::format("{} <= {:.15e}", variable, bound + margin);
    if (op == Operator::Equal) return from + " && " + to;
    return op == Operator::Less || op == Operator::LessEqual ? to : from;
}

/// A store may read a sign apart from its digits, and those of the least integer are out of range alone.
std::string integer_literal(const Value& value) {
    if (value != Value(std::numeric_limits<int64_t>::min())) return value.to_text();
    return Rdf::literal(value.to_text(), {}, fmt::format("{}integer", sparql::kXsd)).to_sparql();
}

/// A FILTER for a test on numbers. A store cannot compare a number that is too long for it, and would leave
/// its row out, so such a number always passes.
std::string number_filter(const std::string& test, const std::string& variable) {
    std::vector<std::string> types;
    for (const char* name : {"decimal", "integer", "nonNegativeInteger", "positiveInteger",
                             "nonPositiveInteger", "negativeInteger", "unsignedLong"})
        types.push_back(fmt::format("<{}{}>", sparql::kXsd, name));
    return fmt::format("FILTER(({0}) || (!isNUMERIC({1}) && DATATYPE({1}) IN ({2})))", test, variable,
                       join(types, ", "));
}

/// A test that `subject` is one of `values`. Virtuoso's IN never finds a string with non-ASCII characters, so
/// those are compared with `=`, in a balanced tree because its || must not nest deeply.
std::string one_of(const std::string& subject, std::span<const std::string> values) {
    if (values.size() == 1) return subject + " = " + values.front();
    if (std::all_of(values.begin(), values.end(), sparql::is_ascii))
        return subject + " IN (" + join({values.begin(), values.end()}, ", ") + ")";
    return "(" + one_of(subject, values.first(values.size() / 2)) + " || " +
           one_of(subject, values.subspan(values.size() / 2)) + ")";
}

/// A FILTER for a test on text. A store may spell a boolean, a float or a duration one way in its results and
/// another in STR(), so terms of those types always pass if the text looks like a number.
std::string text_filter(const std::string& test, const std::string& variable,
                        const std::vector<Term>& terms) {
    const auto is_like_a_number = [](const Term& term) {
        return term.value.text().find_first_not_of("0123456789.+-eE") == std::string::npos;
    };
    if (std::none_of(terms.begin(), terms.end(), is_like_a_number)) return "FILTER(" + test + ")";
    return fmt::format(
        "FILTER({0} || DATATYPE({1}) IN (<{2}boolean>, <{2}double>, <{2}float>, <{2}duration>))", test,
        variable, sparql::kXsd);
}

/// A test for Contains or Prefix. A blank node has a label in the results but no text in the store, so it
/// always passes Contains.
std::string search_test(const std::string& variable, Operator op, const std::string& text) {
    const std::string arguments = "(STR(" + variable + "), " + Rdf::literal(text).to_sparql() + ")";
    return op == Operator::Prefix ? "STRSTARTS" + arguments
                                  : "isBLANK(" + variable + ") || CONTAINS" + arguments;
}

/// A FILTER for a boolean. Stores spell booleans in several ways, so it leaves out only what is surely the
/// other value.
std::string boolean_filter(const std::string& variable, bool wanted) {
    return fmt::format(R"(FILTER(STR({0}) != "{1}" && STR({0}) != "{2:d}"))", variable, !wanted, !wanted);
}

/// A FILTER for a bound on a timestamp. Stores disagree on times with no offset, and cannot compare those
/// held as plain text. So it compares the date that is written, which is within a day of the date in UTC.
std::string timestamp_filter(const std::string& variable, Operator op, const Value& value) {
    const Day day =
        whole_units(first_instant_from(value.text()), kOneDay) + (op == Operator::GreaterEqual ? -1 : 1);
    return fmt::format(R"(FILTER(SUBSTR(STR({}), 1, 10) {} "{}"))", variable, operator_name(op),
                       iso_date(std::clamp(day, kFirstDay, kLastDay)));
}

bool is_a_portable_iri(const Term& term) {
    return sparql::is_portable_iri(term.value.text());
}

class Restrictions {
public:
    explicit Restrictions(const Description& description) : description_(description) {}

    /// The FILTER or VALUES clause for `terms`, which must all have the same column and operator.
    std::string clause(const std::vector<Term>& terms) const {
        const auto& [column, op, value] = terms.front();
        const Type type = description_.schema[column].type;
        const ColumnSpec& spec = description_.columns[column];
        const std::string variable = "?" + spec.locator.select;
        if (type == Type::Boolean) return boolean_filter(variable, value != 0);
        if (type == Type::Timestamp) return timestamp_filter(variable, op, value);
        if (storage_of(type) == Type::Real)
            return number_filter(real_test(variable, op, value.number()), variable);
        if (op == Operator::Contains || op == Operator::Prefix)
            return text_filter(search_test(variable, op, value.text()), variable, terms);
        const bool is_resource = description_.request.pattern->resources.contains(spec.locator.select);
        const bool holds_iris = is_free_text(type) && (is_resource || spec.is_iri);
        // A strict store refuses a query with a malformed IRI, and a lenient one may hold that IRI.
        const bool is_iri = holds_iris && std::all_of(terms.begin(), terms.end(), is_a_portable_iri);
        std::vector<std::string> values;
        for (const Term& term : terms) {
            if (is_iri) {
                values.push_back(Rdf::iri(term.value.text()).code());
            } else if (is_numeric(type)) {
                values.push_back(integer_literal(term.value));
            } else {
                values.push_back(Rdf::literal(term.value.text()).to_sparql());
            }
        }
        if (is_iri && is_resource) return fmt::format("VALUES {} {{ {} }}", variable, join(values, " "));
        std::string subject = is_iri || is_numeric(type) ? variable : "STR(" + variable + ")";
        // In a list, Virtuoso finds the text of a non-ASCII IRI only after a string function has copied it.
        if (holds_iris && !is_iri && values.size() > 1) subject = "CONCAT(" + subject + ", \"\")";
        if (is_fixed_text(type))
            subject = fmt::format("SUBSTR({}, 1, {})", subject, traits_of(type).text_width);
        const std::string test = op == Operator::In
                                     ? one_of(subject, values)
                                     : fmt::format("{} {} {}", subject, operator_name(op), values.front());
        // No integer that a store cannot hold equals one of SQL, and a plain = lets the store use its index.
        if (is_numeric(type) && op != Operator::Equal && op != Operator::In)
            return number_filter(test, variable);
        return is_free_text(type) && !is_iri ? text_filter(test, variable, terms) : "FILTER(" + test + ")";
    }

    std::string group(const std::vector<Term>& terms) const {
        std::map<std::pair<size_t, Operator>, std::vector<Term>> by_field;
        for (const Term& term : terms) by_field[{term.column, term.op}].push_back(term);
        std::string text = "{ " + description_.request.pattern->text + "}";
        for (const auto& field : by_field) text += " " + clause(field.second);
        return text;
    }

private:
    const Description& description_;
};

std::set<std::string> selected_variables(const Description& description) {
    std::set<std::string> variables;
    for (const ColumnSpec& column : description.columns) variables.insert("?" + column.locator.select);
    return variables;
}

std::string hash_filter(const Description& description, HashRange range) {
    std::vector<std::string> texts;
    for (const std::string& variable : description.request.pattern->variables)
        texts.push_back(fmt::format("COALESCE(STR(?{}), \"\")", variable));
    const std::string hash = "MD5(CONCAT(" + join(texts, ", ") + "))";
    return (range.low == 0 ? "" : fmt::format(" FILTER({} >= \"{:08x}\")", hash, range.low)) +
           (range.high == HashRange::kEnd ? "" : fmt::format(" FILTER({} < \"{:08x}\")", hash, range.high));
}

}  // namespace

GraphPattern GraphPattern::read(const std::string& text) {
    const sparql::Tokens tokens = sparql::tokenise(text);
    const std::optional<sparql::Tree> tree = sparql::parse_pattern(tokens);
    if (!tree)
        throw usage_error(
            "the pattern is not SPARQL; give what stands between the braces of WHERE, after any PREFIX "
            "lines");
    GraphPattern pattern;
    for (const sparql::Token& token : tokens) {
        const bool may_have_prefix =
            token.kind == sparql::Token::Kind::Iri || token.text.find("^^") != std::string_view::npos;
        pattern.text += may_have_prefix ? token.term.to_sparql() : token.text;
        pattern.text += ' ';
    }
    pattern.variables = variables_of(*tree->root);
    if (pattern.variables.empty()) throw usage_error("the pattern has no variable");
    for (const sparql::Node* triples : tree->root->children(Kind::Triples))
        record_resources(*triples, pattern.resources);
    return pattern;
}

void fit_to_stores(Column& column) {
    column.accepts = [others = column.accepts](Operator op, const Value& value) {
        const std::string text = value.is_text() ? folded(value.text()) : "";
        const bool is_whole = op == Operator::Equal || op == Operator::In;
        const bool may_be_blank =
            is_whole ? text.starts_with("_:") : op == Operator::Prefix && text.starts_with('_');
        // Every text contains the empty text, but Virtuoso finds it in none.
        const bool is_in_all = !is_whole && value.is_text() && text.empty();
        return !may_be_blank && !is_in_all && text.find("\\u") == std::string::npos &&
               text.find('\0') == std::string::npos && (!others || others(op, value));
    };
}

std::string select_query(const Description& description, const std::vector<Term>& terms, HashRange range) {
    const std::set<std::string> variables = selected_variables(description);
    return fmt::format("SELECT {} WHERE {{ {}{} }}", join({variables.begin(), variables.end()}, " "),
                       Restrictions(description).group(terms), hash_filter(description, range));
}

std::string count_query(const Description& description, const std::vector<Term>& terms) {
    return fmt::format("SELECT (COUNT(*) AS ?{}) WHERE {{ {} }}", kCountVariable,
                       Restrictions(description).group(terms));
}

}  // namespace formsql
