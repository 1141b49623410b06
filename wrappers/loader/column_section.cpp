// Reads a `[[column]]` block of a description, and in this file the conditions that the form takes on it.

#include "base/text/strings.hpp"
#include "wrappers/loader/column_location.hpp"
#include "wrappers/loader/column_spelling.hpp"
#include "wrappers/loader/sections.hpp"

namespace formsql {
namespace {

void read_domain(const Setting& table, Column& column, ColumnSpec& spec) {
    table.allow({"set", "list", "interval"});
    if (table.entries().size() != 1) throw table.error("'domain' takes one of 'set', 'list' and 'interval'");
    const Setting& given = table.entries().front();
    std::vector<Value> values;
    for (const Setting& item : given.list()) values.push_back(read_value(item, item.scalar(), column));
    if (given.key() != "interval") {
        if (values.empty()) throw given.error("the domain has no value");
        spec.listed = values;
        column.domain = ValueSet::of(column.type, std::move(values));
    } else if (values.size() == 2 && !(values[1] < values[0])) {
        column.domain = ValueSet::spanning(column.type, {{Bound{values[0]}, Bound{values[1]}}});
    } else {
        throw given.error("'interval' must be [lowest, highest]");
    }
}

FormField read_form_field(const Setting& setting) {
    if (!setting.is_table()) return {setting.text()};
    setting.allow({"field", "with"});
    FormField field{setting.at("field").text()};
    if (const Setting* with = setting.find("with")) {
        for (const Setting& entry : with->entries()) field.with[entry.key()] = entry.scalar().to_text();
    }
    return field;
}

void read_operators(const Setting& table, Column& column) {
    std::vector<std::string> names;
    for (const Operator op : all_operators()) names.emplace_back(operator_name(op));
    table.allow(names);
    for (const Operator op : all_operators()) {
        const Setting* given = table.find(operator_name(op));
        if (given == nullptr) continue;
        if ((op == Operator::Contains || op == Operator::Prefix) && !is_free_text(column.type)) {
            throw given->error(fmt::format("'{}' is for text columns, and '{}' is {}", given->key(),
                                           column.name, type_name(column.type)));
        }
        column.ops[op] = read_form_field(*given);
        if (column.ops[op].name.empty()) throw given->error("the field has no name");
    }
}

void read_capabilities(const Setting& table, const Format& format, Column& column, ColumnSpec& spec) {
    // `pattern`, `format` and `decimal` make a value differ from what the source holds, so the source cannot
    // filter on it by default.
    const auto has = [&](const char* key) { return table.find(key) != nullptr; };
    if (!has("op") && !has("pattern") && !has("format") && !has("decimal"))
        add_default_operators(format, column);
    if (const Setting* ops = table.find("op")) read_operators(*ops, column);
    if (const Setting* in = table.find("in")) column.mandatory = in->one_of({"optional", "mandatory"}) == 1;
    if (const Setting* any = table.find("any")) column.any = any->scalar().to_text();
    if (const Setting* domain = table.find("domain")) read_domain(*domain, column, spec);
    column.shown = table.boolean_or("out", true);
    column.ignore_case = table.boolean_or("ignore_case", false);
    column.nullable = table.boolean_or("nullable", !column.must_be_bound());
    if (column.ops.empty() && (column.mandatory || column.any || !column.shown)) {
        throw table.error(
            fmt::format("'{}' needs an 'op' that names its field, as in op = {{ \"=\" = \"{}\" }}",
                        column.name, column.name));
    }
    if (column.shown) return;
    // A hidden column holds the value that was sent, whatever the site does with it. So it takes only
    // equality, with one value per request.
    const auto list = column.ops.find(Operator::In);
    const FormField field =
        (list != column.ops.end() && !column.takes(Operator::Equal) ? list : column.ops.begin())->second;
    column.ops = {{Operator::Equal, field}};
    column.nullable = !column.must_be_bound();
}

/// Keeps from being sent what `accepts` does not match, and a value of a list that holds its separator.
void read_accepts(const Setting& table, Column& column, const ColumnSpec& spec) {
    if (const Setting* accepts = table.find("accepts")) {
        const Regex pattern = accepts->with_position([text = accepts->text()] { return Regex(text); });
        accept_only(column, [pattern](Operator, const Value& value) {
            return pattern.matches_whole(value.to_text());
        });
    }
    if (spec.separator.empty()) return;
    accept_only(column,
                [separator = spec.separator, codes = spec.spelling.codes](Operator op, const Value& value) {
                    return op != Operator::In || codes.contains(value) ||
                           value.to_text().find(separator) == std::string::npos;
                });
}

}  // namespace

void accept_only(Column& column, std::function<bool(Operator, const Value&)> test) {
    column.accepts = [others = std::move(column.accepts), test = std::move(test)](Operator op,
                                                                                  const Value& value) {
        return test(op, value) && (!others || others(op, value));
    };
}

void add_default_operators(const Format& format, Column& column) {
    for (const Operator op : format.operators_for(column.type))
        column.ops[op] = {column.name + " " + std::string(operator_name(op))};
}

std::pair<Column, ColumnSpec> read_column(const Setting& table, const Format& format) {
    std::vector<std::string> keys{"name",   "null",    "nullable", "in",          "out",
                                  "op",     "any",     "domain",   "ignore_case", "separator",
                                  "escape", "accepts", "example",  "iri"};
    for (const std::vector<std::string>& more : {spelling_keys(), location_keys()})
        keys.insert(keys.end(), more.begin(), more.end());
    table.allow(keys);
    Column column{table.at("name").text()};
    if (trimmed(column.name).empty() || column.name.find('\0') != std::string::npos)
        throw table.at("name").error("the column has no name");
    column.type = read_type(table);
    ColumnSpec spec;
    read_capabilities(table, format, column, spec);
    spec.is_iri = table.boolean_or("iri", false);
    spec.spelling = read_spelling(table, column);
    if (const Setting* escape = table.find("escape")) spec.is_regex = escape->one_of({"regex"}) == 0;
    spec.separator = table.text_or("separator");
    if (const Setting* nulls = table.find("null")) {
        for (const Setting* text : nulls->one_or_more())
            spec.nulls.push_back(squeezed(text->scalar().to_text()));
    }
    if (const Setting* example = table.find("example"))
        spec.example = read_value(*example, example->scalar(), column);
    read_location(table, format, column, spec);
    read_accepts(table, column, spec);
    return {std::move(column), std::move(spec)};
}

}  // namespace formsql
