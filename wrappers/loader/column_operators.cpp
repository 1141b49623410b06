#include "wrappers/loader/column_operators.hpp"

#include <algorithm>

#include "base/text/strings.hpp"
#include "wrappers/loader/sections.hpp"

namespace formsql {
namespace {

Escape read_escape(const Setting& setting) {
    Escape escape;
    for (const Setting* name : setting.one_or_more()) {
        // The others are in the order of Quoting.
        const size_t choice = name->one_of({"regex", "sql", "backslash", "lucene", "none"});
        if (choice != 0 && escape.quoting != Quoting::Unknown)
            throw name->error(R"('escape' takes one way of escaping, which may be listed with "regex")");
        if (choice != 0) escape.quoting = static_cast<Quoting>(choice);
        escape.is_regex = escape.is_regex || choice == 0;
    }
    return escape;
}

std::pair<FormField, FieldSyntax> read_form_field(const Setting& setting, Escape escape) {
    if (!setting.is_table()) return {{setting.text()}, {escape}};
    setting.allow({"field", "with", "template", "escape"});
    FormField field{setting.at("field").text()};
    const Setting* own_escape = setting.find("escape");
    FieldSyntax syntax{own_escape != nullptr ? read_escape(*own_escape) : escape};
    if (const Setting* with = setting.find("with")) {
        for (const Setting& entry : with->entries()) {
            field.with[entry.key()] = entry.scalar().to_text();
            syntax.with.push_back({entry.key(), entry.scalar().to_text(), !entry.is_text()});
        }
    }
    if (const Setting* filter = setting.find("template")) {
        if (filter->text().find("${") != std::string::npos && filter->text().find("${}") == std::string::npos)
            throw filter->error(
                "a template takes no environment variable; put the fixed part of the filter in `fields`");
        syntax.filter =
            filter->with_position([&, text = filter->text()] { return FilterTemplate(text, syntax.escape); });
        field.is_shared = true;
    }
    return {std::move(field), std::move(syntax)};
}

void check_operator(const Setting& given, Operator op, const Column& column, const ColumnSpec& spec) {
    if ((op == Operator::Contains || op == Operator::Prefix) && !is_free_text(column.type)) {
        throw given.error(fmt::format("'{}' is for text columns, and '{}' is {}", given.key(), column.name,
                                      type_name(column.type)));
    }
    if (column.ops.at(op).name.empty()) throw given.error("the field has no name");
    if (column.ops.at(op).name.find("{}") != std::string::npos)
        throw given.error(
            R"(that is a template, and no field's name; write { field = "...", template = "..." })");
    const std::optional<FilterTemplate>& filter = spec.syntax.at(op).filter;
    if (op != Operator::In || !filter || !column.shown) return;
    if (spec.separator.empty())
        throw given.error(
            R"(a template for 'in' holds all the values; give the column a separator, such as separator = ",")");
    static const Regex quoted_item(R"([(\[]\s*['"]\{\})");
    const bool is_one_text =
        quoted_item.find(filter->text()) && spec.separator.find_first_of("'\"") == std::string::npos;
    if (is_one_text || !filter->keeps_quotes(spec.separator))
        throw given.error(
            R"(the column's separator must close a value's quote and open the next, as "','" does)");
}

/// A hidden column holds the value that was sent, whatever the site does with it. So it takes only equality,
/// with one value per request.
void keep_only_equality(Column& column, ColumnSpec& spec) {
    const Operator op = column.takes(Operator::In) && !column.takes(Operator::Equal)
                            ? Operator::In
                            : column.ops.begin()->first;
    column.ops = {{Operator::Equal, column.ops.at(op)}};
    spec.syntax = {{Operator::Equal, spec.syntax[op]}};
}

}  // namespace

void read_operators(const Setting& table, Column& column, ColumnSpec& spec) {
    spec.separator = table.text_or("separator");
    const Setting* escape = table.find("escape");
    const Escape usual = escape != nullptr ? read_escape(*escape) : Escape();
    const Setting* ops = table.find("op");
    if (ops == nullptr) return;
    std::vector<std::string> names;
    for (const Operator op : all_operators()) names.emplace_back(operator_name(op));
    for (const Setting& entry : ops->entries()) {
        if (std::find(names.begin(), names.end(), entry.key()) != names.end()) continue;
        throw entry.error(fmt::format(
            "unknown operator '{}'; a form can take {}, and formsql checks other conditions itself",
            entry.key(), join(names, " ")));
    }
    for (const Operator op : all_operators()) {
        const Setting* given = ops->find(operator_name(op));
        if (given == nullptr) continue;
        std::tie(column.ops[op], spec.syntax[op]) = read_form_field(*given, usual);
        check_operator(*given, op, column, spec);
    }
    if (!column.shown && !column.ops.empty()) keep_only_equality(column, spec);
}

void accept_only_what_can_be_written(const Setting& table, Column& column, const ColumnSpec& spec) {
    if (const Setting* accepts = table.find("accepts")) {
        const Regex pattern = accepts->with_position([text = accepts->text()] { return Regex(text); });
        accept_only(column, [pattern](Operator, const Value& value) {
            return pattern.matches_whole(value.to_text());
        });
    }
    if (!spec.separator.empty()) {
        accept_only(column, [spec](Operator op, const Value& value) {
            return op != Operator::In || spec.spelling.codes.contains(value) ||
                   value.to_text().find(spec.separator) == std::string::npos;
        });
    }
    for (const auto& [filtered_op, syntax] : spec.syntax) {
        if (!syntax.filter || !is_free_text(column.type)) continue;
        accept_only(column, [only = filtered_op, filter = *syntax.filter, spelling = spec.spelling](
                                Operator op, const Value& value) {
            return op != only || spell(Type::Text, spelling, op, value).is_code || filter.quote(value.text());
        });
    }
}

}  // namespace formsql
