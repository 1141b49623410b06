// Reads a `[[column]]` block of a description: the column's type, the conditions that the form takes on it,
// how its values are spelled, and where they are on a page.

#include <algorithm>

#include "base/text/strings.hpp"
#include "base/text/suggestion.hpp"
#include "web/formats/numbers.hpp"
#include "wrappers/description/spelling.hpp"
#include "wrappers/loader/sections.hpp"

namespace formsql {
namespace {

std::optional<Value> as_type(const Value& value, Type type) {
    if (is_numeric(type)) return read_number(value.to_text(), type, '.');
    const Value text = value.to_text();
    return fits_type(text, type) ? std::optional(text) : std::nullopt;
}

Type read_type(const Setting& name) {
    std::vector<std::string> names;
    names.reserve(kTypeCount);
    for (const TypeTraits& traits : kTypeTraits) names.emplace_back(traits.name);
    return static_cast<Type>(name.one_of(names));
}

Value typed(const Setting& setting, const Value& value, const Column& column) {
    if (std::optional<Value> converted = as_type(value, column.type)) return *converted;
    throw setting.error(fmt::format("{} does not fit the type of '{}', which is {}", value.to_sql(),
                                    column.name, type_name(column.type)));
}

void read_domain(const Setting& table, Column& column, ColumnSpec& spec) {
    table.allow({"set", "list", "interval"});
    if (table.entries().size() != 1) throw table.error("'domain' takes one of 'set', 'list' and 'interval'");
    const Setting& given = table.entries().front();
    std::vector<Value> values;
    for (const Setting& item : given.list()) values.push_back(typed(item, item.scalar(), column));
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

void read_spelling(const Setting& table, const Column& column, ColumnSpec& spec) {
    if (const Setting* format = table.find("format")) {
        if (!type_spelling(column.type).takes_format()) throw format->error("'format' needs type = \"date\"");
        const std::string locale = table.text_or("locale", "en");
        spec.dates =
            format->with_position([&, pattern = format->text()] { return DateFormat(pattern, locale); });
    }
    if (const Setting* decimal = table.find("decimal"))
        spec.decimal = decimal->one_of({".", ","}) == 0 ? '.' : ',';
    if (const Setting* escape = table.find("escape")) spec.is_regex = escape->one_of({"regex"}) == 0;
    spec.separator = table.text_or("separator");
    if (const Setting* codes = table.find("codes")) {
        for (const Setting& code : codes->entries())
            spec.codes[typed(code, code.key(), column)] = code.scalar().to_text();
    }
    if (const Setting* nulls = table.find("null")) {
        for (const Setting* text : nulls->one_or_more())
            spec.nulls.push_back(squeezed(text->scalar().to_text()));
    }
}

void read_location(const Setting& table, const Format& format, const Column& column, ColumnSpec& spec) {
    spec.heading = squeezed(table.text_or("heading"));
    if (!spec.heading.empty() && !format.has_headings()) {
        throw table.at("heading").error("'heading' is for HTML tables and CSV; use 'select'");
    }
    spec.locator = read_locator_keys(table, format);
    if (const Setting* without = table.find("without")) {
        if (!format.is_html()) throw without->error("'without' is for HTML; use 'pattern'");
        spec.locator.without = without->with_position([&] { return format.compile(without->text()); });
    }
    if (!format.selects_cells() && (spec.locator.path || !spec.locator.attribute.empty()))
        throw table.error("a column of a CSV is found by `heading` alone");
    const bool has_location = !spec.heading.empty() || spec.locator.path || !spec.locator.attribute.empty();
    if (!has_location && column.shown) table.with_position([&] { format.locate_by_name(column.name, spec); });
}

/// Whether "equal to a day" must not be sent. With a time in the format it would find only the rows of that
/// midnight, so it is sent only where the form leaves no other way.
bool avoids_equality(const Column& column, const ColumnSpec& spec) {
    const auto is_range = [](const auto& op) {
        return op.first != Operator::Equal && op.first != Operator::In;
    };
    return spec.dates.has_time() && column.shown &&
           (!column.must_be_bound() || std::any_of(column.ops.begin(), column.ops.end(), is_range));
}

std::function<bool(Operator, const Value&)> read_accepts(const Setting& table, const Column& column,
                                                         const ColumnSpec& spec) {
    std::optional<Regex> pattern;
    if (const Setting* accepts = table.find("accepts"))
        pattern = accepts->with_position([text = accepts->text()] { return Regex(text); });
    const bool has_format = table.find("format") != nullptr;
    if (!pattern && spec.separator.empty() && !has_format) return {};
    const bool only_ranges = avoids_equality(column, spec);
    return [=, separator = spec.separator, dates = spec.dates, codes = spec.codes](Operator op,
                                                                                   const Value& value) {
        const std::string text = value.to_text();
        if (pattern && !pattern->matches_whole(text)) return false;
        if (codes.contains(value)) return true;
        if (has_format && !can_send_date(text, op, dates)) return false;
        if (only_ranges && (op == Operator::Equal || op == Operator::In)) return false;
        return op != Operator::In || separator.empty() || text.find(separator) == std::string::npos;
    };
}

}  // namespace

void add_default_operators(const Format& format, Column& column) {
    for (const Operator op : format.operators_for(column.type))
        column.ops[op] = {column.name + " " + std::string(operator_name(op))};
}

std::pair<Column, ColumnSpec> read_column(const Setting& table, const Format& format) {
    table.allow({"name",        "type",   "heading",   "select", "attribute", "pattern", "null", "nullable",
                 "format",      "locale", "decimal",   "in",     "out",       "op",      "any",  "domain",
                 "ignore_case", "codes",  "separator", "escape", "accepts",   "example", "iri",  "without"});
    Column column{table.at("name").text()};
    if (trimmed(column.name).empty() || column.name.find('\0') != std::string::npos)
        throw table.at("name").error("the column has no name");
    if (const Setting* type = table.find("type")) column.type = read_type(*type);
    ColumnSpec spec;
    read_capabilities(table, format, column, spec);
    spec.is_iri = table.boolean_or("iri", false);
    read_spelling(table, column, spec);
    if (const Setting* example = table.find("example"))
        spec.example = typed(*example, example->scalar(), column);
    read_location(table, format, column, spec);
    column.accepts = read_accepts(table, column, spec);
    return {std::move(column), std::move(spec)};
}

}  // namespace formsql
