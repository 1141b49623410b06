#include "testbed/generator/attributes.hpp"

#include <cmath>

#include "base/text/strings.hpp"
#include "base/text/suggestion.hpp"

namespace formsql {
namespace {

constexpr uint64_t kMaxChoices = 10'000;

Value typed(std::string_view text, const Column& column) {
    const std::optional<Value> value = parse_value(text, column.type);
    if (!value)
        throw usage_error("--values: '{}' is no {}, which {} is", text, type_name(column.type), column.name);
    return *value;
}

/// The known values of a column: as a list, in order of popularity under a Pareto distribution, and as a set.
struct KnownValues {
    std::vector<Value> listed;
    std::optional<ValueSet> all;
};

KnownValues values_from(const std::string& text, const Column& column) {
    if (const size_t dots = text.find(".."); dots != std::string::npos && !is_free_text(column.type)) {
        const Value low = typed(text.substr(0, dots), column);
        const Value high = typed(text.substr(dots + 2), column);
        if (high < low) throw usage_error("--values: the range of {} runs backwards", column.name);
        return {{}, ValueSet::spanning(column.type, {{Bound{low}, Bound{high}}})};
    }
    KnownValues known;
    for (const std::string_view item : split(text, ',')) known.listed.push_back(typed(trimmed(item), column));
    known.all = ValueSet::of(column.type, known.listed);
    return known;
}

std::optional<TestAttribute> attribute_for(const Schema& schema, size_t index, KnownValues known) {
    const Column& column = schema[index];
    if (!known.all && is_enumerable(column.type) && !column.ops.empty())
        known.all = ValueSet::not_null(column.type);
    if (!known.all) return std::nullopt;
    TestAttribute attribute{index, column.name, column.must_be_bound(), {}, {}};
    if (!is_free_text(column.type) && !is_enumerable(column.type) && column.shown)
        attribute.extent = known.all->span();
    const bool takes_values = column.takes(Operator::Equal) || column.takes(Operator::In);
    if (known.listed.empty() && takes_values && known.all->count().value_or(kMaxChoices) < kMaxChoices)
        known.listed = known.all->values();
    for (const Value& value : known.listed) attribute.choices.push_back(ValueSet::of(column.type, {value}));
    if (attribute.choices.empty() && attribute.extent) {
        attribute.choices = {
            ValueSet::where(column.type, Comparison::GreaterEqual,
                            part_of(column.type, *attribute.extent, 0.25, 1).span().low->value),
            ValueSet::where(column.type, Comparison::LessEqual,
                            part_of(column.type, *attribute.extent, 0, 0.75).span().high->value)};
    }
    return attribute.choices.empty() ? std::nullopt : std::optional(attribute);
}

}  // namespace

ValueSet part_of(Type type, const Interval& extent, double from, double to) {
    const auto number = [&](const Bound& bound) {
        return has_positions(type) ? static_cast<double>(position_of(type, bound.value))
                                   : bound.value.number();
    };
    const auto at = [&](double share) {
        const double point = std::lerp(number(*extent.low), number(*extent.high), share);
        return Bound{has_positions(type) ? value_near(type, std::llround(point))
                                         : Value(std::round(point * 1000) / 1000)};
    };
    return ValueSet::spanning(type, {{at(from), at(to)}});
}

std::vector<TestAttribute> attributes_of(const Description& description, const NamedValues& given) {
    const Schema& schema = description.schema;
    std::map<size_t, KnownValues> known;
    for (const auto& [name, text] : given) {
        const std::optional<size_t> column = schema.find(name);
        if (!column)
            throw usage_error("--values: unknown attribute '{}'{}", name,
                              suggestion(name, schema.column_names()));
        known[*column] = values_from(text, schema[*column]);
    }
    std::vector<TestAttribute> attributes;
    for (size_t i = 0; i < schema.size(); ++i) {
        if (!schema[i].ops.empty())
            known.try_emplace(i, KnownValues{description.columns[i].listed, schema[i].domain});
        if (std::optional<TestAttribute> attribute = attribute_for(schema, i, known[i])) {
            attributes.push_back(std::move(*attribute));
        } else if (schema[i].must_be_bound()) {
            throw usage_error("{0} is mandatory and has no domain; give its values with --values {0}=a,b,c",
                              schema[i].name);
        }
    }
    if (attributes.empty())
        throw usage_error("no column of {} has a domain; give some values with --values COLUMN=a,b,c",
                          schema.name());
    std::stable_partition(attributes.begin(), attributes.end(),
                          [](const TestAttribute& candidate) { return candidate.mandatory; });
    return attributes;
}

std::vector<double> query_space(const std::vector<TestAttribute>& attributes) {
    std::vector<double> space{1};
    for (const TestAttribute& attribute : attributes) {
        std::vector<double> grown(space.size() + 1);
        for (size_t count = 0; count < space.size(); ++count) {
            grown[count + 1] += space[count] * static_cast<double>(attribute.choices.size());
            if (!attribute.mandatory) grown[count] += space[count];
        }
        space = std::move(grown);
    }
    return space;
}

}  // namespace formsql
