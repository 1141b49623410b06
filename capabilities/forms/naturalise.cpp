#include "capabilities/forms/naturalise.hpp"

#include <algorithm>
#include <variant>

#include "capabilities/forms/cost.hpp"
#include "capabilities/forms/sql_text.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxNativeQueries = 100'000;

/// The ways to ask for one column.
struct Choice {
    size_t column;
    bool required;  // The column may not be left blank.
    std::optional<Binding> whole;
    std::optional<std::vector<Binding>> parts;

    bool possible() const { return whole || parts; }
};

/// The rows of `input` that can exist. An empty cell is NULL, so no row holds an empty text.
Region possible_part(const Schema& schema, const Region& input) {
    Region region = input.intersect(schema.universe());
    for (const auto& [column, constraint] : input.sides()) {
        const ValueSet& values = constraint->values();
        if (is_free_text(values.type()) && values.count() && values.contains(Value(""))) {
            region = region.intersect(Region::where(column, ValueSet::of(Type::Text, {""}).complement()));
        }
    }
    return region;
}

std::optional<Choice> choice_for(const Schema& schema, size_t index, const Region& input,
                                 const Region& possible) {
    const Column& column = schema[index];
    const bool asked = input.on(index) != nullptr;
    const bool required = column.must_be_bound() || (!column.shown && asked);
    if (!required && (!asked || column.ops.empty())) return std::nullopt;
    Choice choice{index, required, {}, {}};
    const Constraint* wanted = possible.on(index);
    if (wanted == nullptr || (!column.shown && asked && !input.on(index)->values().count())) return choice;
    if (!required && column.domain && wanted->contains(*column.domain)) return std::nullopt;
    choice.whole = bind_whole(schema, index, *wanted);
    if (!choice.whole || wanted->values().count() != 1) {
        // More searches than the whole table has pages cannot be the cheaper way.
        const bool may_be_many = required || column.takes(Operator::In);
        choice.parts =
            bind_in_parts(schema, index, *wanted,
                          may_be_many ? kMaxNativeQueries : static_cast<size_t>(kPagesOfWholeTable));
    }
    return choice;
}

/// Builds the native queries one column at a time.
class Naturaliser {
public:
    Naturaliser(const Schema& schema, const Region& input) : schema_(schema), natives_{{{}, {}, input}} {}

    /// Binds one more column. Returns false if it is required and cannot be bound together with the earlier
    /// ones.
    bool apply(Choice choice) {
        if (choice.whole && !fits(*choice.whole)) choice.whole.reset();
        if (choice.parts && !fit(*choice.parts)) choice.parts.reset();
        if (choice.parts && parts_are_cheaper(choice)) {
            multiply(choice.column, *choice.parts);
        } else if (choice.whole) {
            multiply(choice.column, {*choice.whole});
        } else if (choice.required) {
            return false;
        }
        return true;
    }

    /// Returns the native queries. A hidden column that was not asked for is restricted to NULL, so that only
    /// a view fetched without it can answer.
    std::vector<NativeQuery> finish() && {
        for (size_t i = 0; i < schema_.size(); ++i) {
            if (schema_[i].shown) continue;
            for (NativeQuery& native : natives_) {
                if (native.region.on(i) != nullptr) continue;
                native.region = native.region.with(i, ValueSet::only_null(schema_[i].type));
                native.filter = native.filter.with(i, ValueSet::only_null(schema_[i].type));
            }
        }
        return std::move(natives_);
    }

private:
    const FormField& field(const Term& term) const { return schema_[term.column].ops.at(term.op); }

    bool fits(const Binding& binding) const {
        return std::all_of(binding.terms.begin(), binding.terms.end(), [&](const Term& term) {
            return std::all_of(used_.begin(), used_.end(),
                               [&](const FormField* other) { return field(term).fits_with(*other); });
        });
    }

    bool fit(const std::vector<Binding>& parts) const {
        return parts.size() * natives_.size() <= kMaxNativeQueries &&
               std::all_of(parts.begin(), parts.end(), [&](const Binding& part) { return fits(part); });
    }

    bool parts_are_cheaper(const Choice& choice) const {
        if (!choice.whole && choice.required) return true;
        const Column& column = schema_[choice.column];
        if (column.takes(Operator::In)) return true;  // One request can carry several of the values.
        const double pages = expected_pages(schema_, natives_.front().region);
        const auto cost = [&](const Binding& binding) {
            return std::max(1.0, pages * selectivity(column, binding.returned));
        };
        double in_parts = 0;
        for (const Binding& part : *choice.parts) in_parts += cost(part);
        return in_parts < (choice.whole ? cost(*choice.whole) : pages);
    }

    void multiply(size_t column, const std::vector<Binding>& bindings) {
        std::vector<NativeQuery> product;
        product.reserve(natives_.size() * bindings.size());
        for (const NativeQuery& native : natives_) {
            for (const Binding& binding : bindings) {
                product.push_back({native.terms, native.region.with(column, binding.returned),
                                   native.filter.with(column, binding.wanted)});
                product.back().terms.insert(product.back().terms.end(), binding.terms.begin(),
                                            binding.terms.end());
            }
        }
        natives_ = std::move(product);
        for (const Binding& binding : bindings) {
            for (const Term& term : binding.terms) {
                if (std::find(used_.begin(), used_.end(), &field(term)) == used_.end())
                    used_.push_back(&field(term));
            }
        }
    }

    const Schema& schema_;
    std::vector<NativeQuery> natives_;
    std::vector<const FormField*> used_;
};

/// Orders required columns first, since they must get their fields, and then those that make fewer searches.
bool goes_first(const Choice& a, const Choice& b) {
    const auto rank = [](const Choice& c) {
        return std::tuple(!c.required, c.parts ? c.parts->size() : 1, c.column);
    };
    return rank(a) < rank(b);
}

Error refusal(const Schema& schema, size_t column, const Region& input) {
    const Constraint* given = input.on(column);
    if (given != nullptr && !schema[column].shown && !given->values().count()) {
        return hidden_column_error(schema, column);
    }
    return unbound_error(schema, column, input);
}

bool is_list_with_empty_text(const ValueSet& texts) {
    const ValueSet empty = ValueSet::of(Type::Text, {""});
    return texts.contains(empty) && texts.subtract(empty).count();
}

std::string example_condition(const Column& column) {
    const std::string name = sql_name(column.name);
    std::string value(traits_of(column.type).example_literal);
    if (column.domain && column.domain->span().low) value = column.domain->span().low->value.to_sql();
    if (column.takes(Operator::Equal) || column.takes(Operator::In))
        return fmt::format("{} = {}", name, value);
    if (column.takes(Operator::Contains) || column.takes(Operator::Prefix)) {
        const std::string_view star = column.ignore_case ? "%" : "*";
        return fmt::format("{} {} '{}...{}'", name, column.ignore_case ? "LIKE" : "GLOB",
                           column.takes(Operator::Contains) ? star : "", star);
    }
    return fmt::format("{} {} {}", name, operator_name(column.ops.begin()->first), value);
}

/// The native queries for `input`, or the reason why the form cannot be asked for it.
std::variant<std::vector<NativeQuery>, Error> natives_or_refusal(const Schema& schema, const Region& input) {
    const Region possible = possible_part(schema, input);
    if (possible.empty()) return std::vector<NativeQuery>();

    std::vector<Choice> choices;
    for (size_t column = 0; column < schema.size(); ++column) {
        std::optional<Choice> choice = choice_for(schema, column, input, possible);
        if (choice && choice->required && !choice->possible()) return refusal(schema, column, input);
        if (choice && choice->possible()) choices.push_back(std::move(*choice));
    }
    std::sort(choices.begin(), choices.end(), goes_first);

    Naturaliser naturaliser(schema, input);
    for (Choice& choice : choices) {
        const std::string& name = schema[choice.column].name;
        if (naturaliser.apply(std::move(choice))) continue;
        return make_error(
            ErrorCode::UnsupportedCondition,
            "{}: one search cannot take {} with the other conditions, or it needs over {} searches",
            schema.name(), name, kMaxNativeQueries);
    }
    return std::move(naturaliser).finish();
}

}  // namespace

std::vector<NativeQuery> naturalise(const Schema& schema, const Region& input) {
    auto outcome = natives_or_refusal(schema, input);
    if (const Error* refusal = std::get_if<Error>(&outcome)) throw Error(*refusal);
    return std::get<std::vector<NativeQuery>>(std::move(outcome));
}

std::optional<std::vector<NativeQuery>> try_naturalise(const Schema& schema, const Region& input) {
    auto outcome = natives_or_refusal(schema, input);
    if (std::holds_alternative<Error>(outcome)) return std::nullopt;
    return std::get<std::vector<NativeQuery>>(std::move(outcome));
}

std::vector<size_t> unbound_columns(const Schema& schema, const Region& input) {
    const Region possible = possible_part(schema, input);
    std::vector<size_t> unbound;
    for (size_t column = 0; column < schema.size() && !possible.empty(); ++column) {
        if (!schema[column].must_be_bound() && schema[column].shown) continue;
        const std::optional<Choice> choice = choice_for(schema, column, input, possible);
        if (choice && choice->required && !choice->possible()) unbound.push_back(column);
    }
    return unbound;
}

Error unbound_error(const Schema& schema, size_t column, const Region& input) {
    const Constraint* given = input.on(column);
    if (given != nullptr && is_free_text(schema[column].type) && is_list_with_empty_text(given->values()))
        return make_error(
            ErrorCode::UnsupportedCondition,
            "{0} cannot be asked for an empty {1}, which a form takes for no value. Leave it out, as with "
            "{2} <> ''.",
            schema.name(), schema[column].name, sql_name(schema[column].name));
    return make_error(
        ErrorCode::UnsupportedCondition,
        "{} cannot be asked without a value for {}. Add a condition such as {} (to every branch of an OR), "
        "or join {} to a table that supplies the values.{}",
        schema.name(), schema[column].name, example_condition(schema[column]), schema[column].name,
        given != nullptr ? "\nThe form cannot take: " + to_sql(Region::where(column, *given), schema) : "");
}

Error hidden_column_error(const Schema& schema, size_t column) {
    return make_error(
        ErrorCode::UnsupportedCondition,
        "{} does not show {} in its results, so it takes only = and IN, in every branch of an OR or in none",
        schema.name(), schema[column].name);
}

}  // namespace formsql
