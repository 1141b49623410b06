#include "mediator/vtab/access.hpp"

#include "base/sqlite/api.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "capabilities/forms/cost.hpp"
#include "capabilities/forms/naturalise.hpp"
#include "capabilities/regions/pattern.hpp"
#include "mediator/sql/sqlite_values.hpp"

namespace formsql {
namespace {

using Test = Argument::Test;

constexpr double kRowsPerPage = 25;
constexpr size_t kMaxRegionsEstimated = 32;

// The estimates are poor. A plan that sends a join's values to the form can still fetch the whole table if
// they turn out to be many, but a plan that fetches the whole table cannot switch back. So the pages of a
// search are raised to this power, which makes large searches look far more costly.
constexpr double kLargeSearchExponent = 2.5;

bool equates(Test test) {
    return test == Test::Equal || test == Test::In || test == Test::Is;
}

/// Whether the form may be able to apply this test to the column.
bool form_may_accept(const Column& column, Test test) {
    if (equates(test) || !column.shown) return equates(test) && !column.ops.empty();
    if (test == Test::Like || test == Test::Glob) {
        return (column.takes(Operator::Contains) || column.takes(Operator::Prefix)) &&
               (test == Test::Glob || column.ignore_case);
    }
    const bool from_below = test == Test::Greater || test == Test::GreaterEqual;
    return from_below ? column.takes(Operator::Greater) || column.takes(Operator::GreaterEqual)
                      : column.takes(Operator::Less) || column.takes(Operator::LessEqual);
}

bool holds_number(sqlite3_value* value) {
    return sqlite3_value_type(value) == SQLITE_INTEGER || sqlite3_value_type(value) == SQLITE_FLOAT;
}

/// The value that a column of `type` is compared with. Returns nothing for a text column and a number that is
/// not a literal. SQLite may then read the texts as numbers, so that 7 equals '007', and the texts to ask for
/// cannot be listed.
std::optional<Value> operand(sqlite3_value* value, Type type, bool is_literal) {
    return holds_number(value) && !is_numeric(type) && !is_literal ? std::nullopt
                                                                   : with_affinity(value, type);
}

std::optional<Constraint> members(sqlite3_value* list, Type type) {
    std::vector<Value> values;
    sqlite3_value* item = nullptr;
    for (int status = sqlite3_vtab_in_first(list, &item); status != SQLITE_DONE;
         status = sqlite3_vtab_in_next(list, &item)) {
        std::optional<Value> value = status == SQLITE_OK ? operand(item, type, false) : std::nullopt;
        if (!value) return std::nullopt;
        values.push_back(std::move(*value));
    }
    return ValueSet::of(type, std::move(values)).with_null(false);
}

std::optional<Constraint> constraint_of(const Argument& argument, Type type, sqlite3_value* given) {
    if (argument.test == Test::In) return members(given, type);
    const bool is_pattern = argument.test == Test::Like || argument.test == Test::Glob;
    const std::optional<Value> value =
        is_pattern ? with_affinity(given, Type::Text) : operand(given, type, argument.is_literal);
    if (!value) return std::nullopt;
    if (argument.test == Test::Is) return ValueSet::of(type, {*value});
    if (value->is_null()) return ValueSet::none(type);
    // When compared with a numeric column, texts that look like numbers are converted, and sort before all
    // other texts. All of them are less than ':', so that range is added.
    const auto below = [&](Comparison comparison) {
        const ValueSet values = ValueSet::where(type, comparison, *value);
        return is_free_text(type) && !argument.is_literal
                   ? values.unite(ValueSet::where(type, Comparison::Less, ":"))
                   : values;
    };
    switch (argument.test) {
        case Test::Like: return like(type, value->text().c_str()).constraint;
        case Test::Glob: return glob(type, value->text().c_str()).constraint;
        case Test::Less: return below(Comparison::Less);
        case Test::LessEqual: return below(Comparison::LessEqual);
        case Test::Greater: return ValueSet::where(type, Comparison::Greater, *value);
        case Test::GreaterEqual: return ValueSet::where(type, Comparison::GreaterEqual, *value);
        default: return ValueSet::where(type, Comparison::Equal, *value);
    }
}

/// The share of rows that the conditions on a column leave, and whether a join's equality is among them.
std::pair<double, bool> share_left(const Column& column, size_t index, const Region& region,
                                   const Access& access) {
    double share = region.on(index) != nullptr ? selectivity(column, *region.on(index)) : 1;
    bool joined = false;
    for (const Argument& argument : access) {
        if (argument.column != index || is_listed(region, index)) continue;
        joined = joined || equates(argument.test);
        const double values =
            column.domain ? static_cast<double>(column.domain->count().value_or(1000)) : 1000;
        share = std::min(share, equates(argument.test) ? 1 / values : 0.3);
    }
    return {share, joined};
}

Estimate estimate_one(const Schema& schema, const Region& region, const Access& access) {
    double pages = kPagesOfWholeTable;
    double rows = kPagesOfWholeTable * kRowsPerPage;
    bool injects = false;
    bool joins = false;
    for (size_t i = 0; i < schema.size(); ++i) {
        const auto [share, joined] = share_left(schema[i], i, region, access);
        rows *= share;
        if (!schema[i].ops.empty()) pages *= share;
        joins = joins || joined;
        injects = injects || (joined && !schema[i].ops.empty());
    }
    // SQLite multiplies the cost by the rows joined, but a search that takes no value from them is sent once.
    const double requests =
        joins && !injects ? pages / kPagesOfWholeTable : std::pow(std::max(1.0, pages), kLargeSearchExponent);
    return {kCostOfRequest * requests + rows, std::max(1.0, rows)};
}

}  // namespace

bool has_argument(const Access& access, size_t column) {
    return std::any_of(access.begin(), access.end(),
                       [&](const Argument& argument) { return argument.column == column; });
}

std::string encode_access(const Access& access) {
    std::string text;
    for (const Argument& argument : access)
        text += fmt::format("{}{}{}", argument.column, static_cast<char>(argument.test),
                            argument.is_literal ? '!' : ',');
    return text;
}

Access decode_access(std::string_view text) {
    Access access;
    const char* const end = text.data() + text.size();
    for (const char* at = text.data(); at != end; at += 2) {
        size_t column = 0;
        at = std::from_chars(at, end, column).ptr;
        if (end - at < 2) break;
        access.push_back({column, static_cast<Test>(at[0]), at[1] == '!'});
    }
    return access;
}

Region region_given(const Schema& schema, const Restriction& restriction, const Access& access,
                    sqlite3_value** values) {
    Region region;
    std::optional<size_t> unusable;
    for (size_t i = 0; i < access.size(); ++i) {
        const Column& column = schema[access[i].column];
        if (std::optional<Constraint> constraint = constraint_of(access[i], column.type, values[i])) {
            region = region.intersect(Region::where(access[i].column, std::move(*constraint)));
        } else if (equates(access[i].test) && ((column.must_be_bound() && !column.domain) || !column.shown)) {
            unusable = access[i].column;
        }
    }
    const std::vector<Region>& stated = restriction.rows.regions();
    if (unusable && !region.empty() && !is_listed(region, *unusable) &&
        !std::all_of(stated.begin(), stated.end(),
                     [&](const Region& stated_region) { return is_listed(stated_region, *unusable); })) {
        throw make_error(
            ErrorCode::UnsupportedCondition,
            "{}: {} is text, and is compared with a blob, or with a number, which many texts equal ('7', "
            "'07', '7.0'). Write "
            "CAST(the other side AS TEXT).",
            schema.name(), schema[*unusable].name);
    }
    return region;
}

bool equates_text_with_number(const Schema& schema, const Argument& argument, sqlite3_value* value) {
    return argument.test == Test::Equal && !argument.is_literal &&
           is_free_text(schema[argument.column].type) && holds_number(value);
}

Error number_in_row_error(const Schema& schema, size_t column) {
    return make_error(
        ErrorCode::UnsupportedCondition,
        "{}: {} is text, and a row value compares it with a number, which SQLite can get wrong. "
        "Write CAST(the other side AS TEXT).",
        schema.name(), schema[column].name);
}

std::vector<size_t> left_unbound(const Schema& schema, const Region& region, const Access& access) {
    std::vector<size_t> unbound;
    std::optional<std::vector<size_t>> by_the_form;
    for (size_t i = 0; i < schema.size(); ++i) {
        if (!schema[i].must_be_bound() || is_listed(region, i)) continue;
        if (std::any_of(access.begin(), access.end(), [&](const Argument& argument) {
                return argument.column == i && form_may_accept(schema[i], argument.test);
            }))
            continue;
        if (!by_the_form) by_the_form = unbound_columns(schema, region);
        if (std::find(by_the_form->begin(), by_the_form->end(), i) != by_the_form->end())
            unbound.push_back(i);
    }
    return unbound;
}

bool is_listed(const Region& region, size_t column) {
    const Constraint* constraint = region.on(column);
    return constraint != nullptr && !constraint->values().has_null() && constraint->values().count();
}

Error unreached_condition_error(const Schema& schema, size_t column) {
    const Error error = hidden_column_error(schema, column);
    return error.with_message(
        fmt::format("{}. The condition on {} gives the search no value; put it in the WHERE of the SELECT "
                    "that reads {}.",
                    error.what(), schema[column].name, schema.name()));
}

Estimate estimate(const Schema& schema, const Restriction& restriction, const Access& access) {
    const std::vector<Region>& regions = restriction.rows.regions();
    Estimate sum{1, 0};
    for (size_t i = 0; i < std::min(regions.size(), kMaxRegionsEstimated); ++i) {
        const Estimate part = estimate_one(schema, regions[i], access);
        sum = {sum.cost + part.cost, sum.rows + part.rows};
    }
    return sum;
}

}  // namespace formsql
