#include "wrappers/loader/column_spelling.hpp"

#include <algorithm>

#include "web/formats/numbers.hpp"
#include "wrappers/loader/sections.hpp"

namespace formsql {
namespace {

std::optional<Value> as_type(const Value& value, Type type) {
    if (is_numeric(type)) return read_number(value.to_text(), type, '.');
    const Value text = value.to_text();
    return fits_type(text, type) ? std::optional(text) : std::nullopt;
}

/// Whether "equal to a day" must not be sent. With a time in the format it would find only the rows of that
/// midnight, so it is sent only where the form leaves no other way.
bool avoids_equality(const Column& column, const ColumnSpelling& spelling) {
    const auto is_range = [](const auto& op) {
        return op.first != Operator::Equal && op.first != Operator::In;
    };
    return spelling.dates.has_time() && column.shown &&
           (!column.must_be_bound() || std::any_of(column.ops.begin(), column.ops.end(), is_range));
}

void accept_only_dates_that_fit(Column& column, const ColumnSpelling& spelling) {
    accept_only(column,
                [spelling, only_ranges = avoids_equality(column, spelling)](Operator op, const Value& value) {
                    if (spelling.codes.contains(value)) return true;
                    return can_send_date(value.to_text(), op, spelling.dates) &&
                           !(only_ranges && (op == Operator::Equal || op == Operator::In));
                });
}

}  // namespace

std::vector<std::string> spelling_keys() {
    return {"type", "format", "locale", "decimal", "codes"};
}

Type read_type(const Setting& table) {
    const Setting* name = table.find("type");
    if (name == nullptr) return Type::Text;
    std::vector<std::string> names;
    names.reserve(kTypeCount);
    for (const TypeTraits& traits : kTypeTraits) names.emplace_back(traits.name);
    return static_cast<Type>(name->one_of(names));
}

Value read_value(const Setting& setting, const Value& value, const Column& column) {
    if (std::optional<Value> converted = as_type(value, column.type)) return *converted;
    throw setting.error(fmt::format("{} does not fit the type of '{}', which is {}", value.to_sql(),
                                    column.name, type_name(column.type)));
}

ColumnSpelling read_spelling(const Setting& table, Column& column) {
    ColumnSpelling spelling;
    if (const Setting* decimal = table.find("decimal"))
        spelling.decimal = decimal->one_of({".", ","}) == 0 ? '.' : ',';
    if (const Setting* codes = table.find("codes")) {
        for (const Setting& code : codes->entries())
            spelling.codes[read_value(code, code.key(), column)] = code.scalar().to_text();
    }
    if (const Setting* format = table.find("format")) {
        if (!type_spelling(column.type).takes_format()) throw format->error("'format' needs type = \"date\"");
        const std::string locale = table.text_or("locale", "en");
        spelling.dates =
            format->with_position([&, pattern = format->text()] { return DateFormat(pattern, locale); });
        accept_only_dates_that_fit(column, spelling);
    }
    return spelling;
}

}  // namespace formsql
