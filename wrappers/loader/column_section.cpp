// Reads a `[[column]]` block of a description.

#include "base/text/strings.hpp"
#include "wrappers/loader/column_location.hpp"
#include "wrappers/loader/column_operators.hpp"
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

void read_capabilities(const Setting& table, const Format& format, Column& column, ColumnSpec& spec) {
    // `pattern`, `format` and `decimal` make a value differ from what the source holds, so the source cannot
    // filter on it by default.
    const auto has = [&](const char* key) { return table.find(key) != nullptr; };
    if (!has("op") && !has("pattern") && !has("format") && !has("decimal"))
        add_default_operators(format, column);
    column.shown = table.boolean_or("out", true);
    read_operators(table, column, spec);
    if (const Setting* in = table.find("in")) column.mandatory = in->one_of({"optional", "mandatory"}) == 1;
    if (const Setting* any = table.find("any")) {
        column.any = any->scalar().to_text();
        spec.is_any_bare = !any->is_text();
    }
    if (const Setting* domain = table.find("domain")) read_domain(*domain, column, spec);
    column.ignore_case = table.boolean_or("ignore_case", false);
    column.nullable = table.boolean_or("nullable", !column.must_be_bound());
    column.is_detail = has("detail");
    if (!column.is_listed()) column.nullable = !column.must_be_bound();
    if (column.ops.empty() && (column.mandatory || column.any || !column.shown)) {
        throw table.error(
            fmt::format("'{}' needs an 'op' that names its field, as in op = {{ \"=\" = \"{}\" }}",
                        column.name, column.name));
    }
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
                                  "escape", "accepts", "example",  "iri",         "detail"};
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
    respell_wild_card(table, column, spec);
    if (const Setting* nulls = table.find("null")) {
        for (const Setting* text : nulls->one_or_more())
            spec.nulls.push_back(squeezed(text->scalar().to_text()));
    }
    if (const Setting* example = table.find("example"))
        spec.example = read_value(*example, example->scalar(), column);
    read_location(table, format, column, spec);
    accept_only_what_can_be_written(table, column, spec);
    return {std::move(column), std::move(spec)};
}

}  // namespace formsql
