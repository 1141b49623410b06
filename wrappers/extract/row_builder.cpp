#include "wrappers/extract/row_builder.hpp"

#include <algorithm>

#include "base/text/strings.hpp"
#include "capabilities/forms/sql_text.hpp"
#include "wrappers/description/spelling.hpp"

namespace formsql {
namespace {

Error type_mismatch(const Column& column, const std::string& text) {
    return source_error(
        "the column {} has '{}', which is no {}; see to its `type`, `{}`, `pattern` or `null`", column.name,
        abridged(text), type_name(column.type), type_spelling(column.type).key);
}

}  // namespace

void RowBuilder::set(size_t column, std::string text, char decimal) {
    const ColumnSpec& spec = description_.columns[column];
    const auto is_null = [&] {
        return trimmed(text).empty() ||
               std::find(spec.nulls.begin(), spec.nulls.end(), text) != spec.nulls.end();
    };
    if (is_null()) return;
    if (spec.locator.pattern) {
        text = trimmed(spec.locator.pattern->find(text).value_or(""));
        if (is_null()) return;
    }
    std::optional<Value> value = type_spelling(description_.schema[column].type).read(text, spec, decimal);
    if (!value) throw type_mismatch(description_.schema[column], text);
    rows_.back()[column] = std::move(*value);
}

void RowBuilder::set_text(size_t column, std::string text) {
    set(column, std::move(text), description_.columns[column].decimal);
}

void RowBuilder::set_number(size_t column, const Value& number) {
    set(column, number.to_text(), '.');
}

std::vector<Row> RowBuilder::finish() && {
    const Schema& schema = description_.schema;
    for (size_t column = 0; column < schema.size(); ++column) {
        if (schema[column].nullable || !schema[column].shown) continue;
        const auto empty =
            std::find_if(rows_.begin(), rows_.end(), [&](const Row& row) { return row[column].is_null(); });
        if (empty == rows_.end()) continue;
        throw source_error(
            "the column {} must have a value, and has none in the row {}; the layout may have changed, or it "
            "needs nullable = true",
            schema[column].name, abridged(describe_row(*empty, schema), 200));
    }
    return std::move(rows_);
}

}  // namespace formsql
