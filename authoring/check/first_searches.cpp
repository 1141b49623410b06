#include "authoring/check/first_searches.hpp"

#include "base/text/strings.hpp"
#include "base/text/suggestion.hpp"

namespace formsql {
namespace {

constexpr size_t kSearches = 5;

/// Values to try for a column: its example if it has one, and otherwise values from its domain or from cached
/// searches that found rows.
std::vector<Value> values_for(Wrapper& wrapper, size_t column) {
    if (const Value& example = wrapper.description.columns[column].example; !example.is_null())
        return {example};
    std::vector<Value> values;
    if (Cache* cache = wrapper.services.cache) {
        for (const ViewPtr& view :
             cache->find(wrapper.source, Region(), Relation::Overlapping, 100, Time::min())) {
            const Constraint* bound = view->region.on(column);
            if (view->row_count > 0 && bound != nullptr && bound->values().count() == 1)
                values.push_back(bound->values().values().front());
        }
    }
    const std::optional<ValueSet>& domain = wrapper.schema()[column].domain;
    if (!domain && is_enumerable(wrapper.schema()[column].type))
        return wrapper.schema()[column].possible_values().values();
    if (!domain) return values;
    if (domain->count().value_or(UINT64_MAX) < 10'000) return domain->values();
    values.push_back(domain->span().low->value);
    return values;
}

}  // namespace

std::vector<std::vector<Term>> first_searches(Wrapper& wrapper,
                                              const std::map<std::string, std::string>& examples) {
    const Schema& schema = wrapper.schema();
    std::map<size_t, std::vector<Value>> values;
    for (const auto& [name, text] : examples) {
        const std::optional<size_t> column = schema.find(name);
        if (!column)
            throw usage_error("{} has no column '{}'{}", schema.name(), name,
                              suggestion(name, schema.column_names()));
        values[*column] = {parse_value(text, schema[*column].type).value_or(Value(text))};
    }
    for (size_t column = 0; column < schema.size(); ++column) {
        if (!schema[column].must_be_bound() || values.contains(column)) continue;
        values[column] = values_for(wrapper, column);
        if (values[column].empty()) {
            throw usage_error(
                "{0} needs a value for {1} to be tried with: give --example {1}=VALUE, or set `example` in "
                "its description",
                schema.name(), schema[column].name);
        }
    }
    std::vector<std::vector<Term>> searches;
    for (size_t attempt = 0; attempt < kSearches; ++attempt) {
        Region region;
        // Each column takes a different position in its list, since equal values, such as the same origin and
        // destination, rarely find rows.
        size_t shift = attempt;
        for (const auto& [column, candidates] : values) {
            region = region.with(column,
                                 ValueSet::of(schema[column].type, {candidates[shift % candidates.size()]}));
            ++shift;
        }
        for (NativeQuery& native : naturalise(schema, region)) {
            if (std::find(searches.begin(), searches.end(), native.terms) == searches.end())
                searches.push_back(std::move(native.terms));
        }
    }
    return searches;
}

}  // namespace formsql
