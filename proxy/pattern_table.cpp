#include "proxy/pattern_table.hpp"

#include <algorithm>

namespace formsql::sparql {
namespace {

enum Facet : size_t { kTerm = 1, kNumber, kString };

// The labels are in the order of Holds. They are stored in caches, so they must not change.
constexpr std::array<std::string_view, 3> kLabels{"solutions of ", "answers over ", "objects"};

size_t column_of(size_t node, Facet facet) {
    return 3 * node + facet;
}

/// The schema of a shape. Columns are marked for the cache's index, which starts with the mandatory ones and
/// leaves out those with no operator.
Schema schema_of(const std::string& label, const Shape& shape) {
    const std::map<Operator, FormField> indexed{{Operator::Equal, {}}};
    std::vector<Column> columns{{.name = label, .mandatory = true, .ops = indexed}};
    for (size_t node = 0; node < shape.nodes(); ++node) {
        const bool is_predicate = std::any_of(shape.triples.begin(), shape.triples.end(),
                                              [&](const auto& triple) { return triple[kPredicate] == node; });
        columns.push_back({.name = fmt::format("term{}", node), .mandatory = is_predicate, .ops = indexed});
        columns.push_back({.name = fmt::format("number{}", node),
                           .type = Type::Real,
                           .ops = is_predicate ? decltype(indexed)() : indexed});
        columns.push_back({.name = fmt::format("string{}", node)});
    }
    columns.push_back({.name = "key", .ops = indexed});
    return {std::string(kTableName), std::move(columns)};
}

Region text_is(size_t column, const std::string& text) {
    return Region::where(column, ValueSet::of(Type::Text, {text}));
}

Region region_of_condition(size_t node, const Condition& condition) {
    using Test = Condition::Test;
    const Term& first = condition.operands.front();
    if (condition.test >= Test::Contains) {
        const auto kind =
            condition.test == Test::Contains ? TextTest::Kind::Contains : TextTest::Kind::Prefix;
        return Region::where(column_of(node, kString),
                             Constraint::passing(TextTest::make(kind, first.text(), false)));
    }
    Facet facet = first.is_plain() ? kString : kNumber;
    if (first.is(Term::Kind::Iri)) facet = kTerm;
    std::vector<Value> values;
    for (const Term& operand : condition.operands) {
        if (facet == kNumber) {
            values.emplace_back(operand.number().value_or(0));
        } else {
            values.emplace_back(facet == kTerm ? operand.code() : std::string(operand.text()));
        }
    }
    constexpr std::array kOrders{Comparison::Less, Comparison::LessEqual, Comparison::Greater,
                                 Comparison::GreaterEqual};
    const ValueSet set =
        condition.test < Test::OneOf
            ? ValueSet::where(Type::Real, kOrders.at(static_cast<size_t>(condition.test)), values.front())
            : ValueSet::of(facet == kNumber ? Type::Real : Type::Text, values);
    return Region::where(column_of(node, facet), condition.test == Test::NotEqual ? set.complement() : set);
}

}  // namespace

PatternTable::PatternTable(Holds holds, Shape shape, const std::string& endpoint, Duration ttl)
    : holds_(holds),
      shape_(std::move(shape)),
      schema_(schema_of(std::string(kLabels.at(static_cast<size_t>(holds))) + shape_.text(), shape_)),
      source_{make_source_id(kTableName, schema_[0].name + " at " + endpoint), &schema_, ttl} {}

std::optional<std::pair<PatternTable::Holds, Shape>> PatternTable::identify(const StoredSource& stored) {
    for (size_t i = 0; i < kLabels.size() && stored.name == kTableName && !stored.columns.empty(); ++i) {
        if (!stored.columns.front().starts_with(kLabels.at(i))) continue;
        if (std::optional<Shape> shape = Shape::parse(stored.columns.front().substr(kLabels.at(i).size())))
            return std::pair(static_cast<Holds>(i), std::move(*shape));
    }
    return std::nullopt;
}

Region PatternTable::in_context(const std::string& context) {
    return text_is(0, context);
}

Region PatternTable::region_of(const std::vector<Term>& nodes, const std::vector<Condition>& conditions,
                               const std::string& context, const std::string& key) const {
    Region region = in_context(context).intersect(text_is(schema_.size() - 1, key));
    for (size_t node = 0; node < nodes.size(); ++node) {
        const Term& term = nodes[node];
        if (term.is_constant()) region = region.intersect(text_is(column_of(node, kTerm), term.code()));
        if (term.is_plain() || term.is_exact_number())
            region = region.intersect(region_of_condition(node, {{}, Condition::Test::OneOf, {term}}));
        for (const Condition& condition : conditions) {
            if (condition.variable == term) region = region.intersect(region_of_condition(node, condition));
        }
    }
    return region;
}

/// Only IRIs narrow the region, since a store may match a literal by value.
Region PatternTable::touched_by(size_t index, const Triple& changed) const {
    Region region;
    for (const Position position : {kSubject, kPredicate, kObject}) {
        if (changed[position].is(Term::Kind::Iri))
            region = region.intersect(
                text_is(column_of(shape_.triples[index][position], kTerm), changed[position].code()));
    }
    return region;
}

Term PatternTable::term_at(const View& view, const Row& row, size_t node) {
    if (!row[node].is_null()) return Term(row[node].to_text());
    const Constraint* constant = view.region.on(column_of(node, kTerm));
    return constant != nullptr && constant->values().count() == 1
               ? Term(constant->values().values().front().text())
               : Term();
}

bool PatternTable::agree_on(const Region& a, const Region& b, size_t node) {
    constexpr std::array kFacets{kTerm, kNumber, kString};
    return std::all_of(kFacets.begin(), kFacets.end(), [&](Facet facet) {
        const Constraint* first = a.on(column_of(node, facet));
        const Constraint* second = b.on(column_of(node, facet));
        return first == nullptr || second == nullptr ? first == second : *first == *second;
    });
}

}  // namespace formsql::sparql
