// Reads `join` in the `[request]` table, and checks the templates of all columns against each other.

#include "base/text/suggestion.hpp"
#include "web/formats/json.hpp"
#include "web/http/url.hpp"
#include "wrappers/description/spelling.hpp"
#include "wrappers/loader/sections.hpp"

namespace formsql {
namespace {

Join read_join(const Setting& setting) {
    if (!setting.is_table()) return {setting.text()};
    setting.allow({"separator", "template", "repeat", "json"});
    Join join{.separator = setting.text_or("separator", " "),
              .repeats = setting.boolean_or("repeat", false),
              .is_json = setting.boolean_or("json", false)};
    if (const Setting* around = setting.find("template"))
        join.around = around->with_position(
            [text = around->text()] { return FilterTemplate(text, {Quoting::Needless}); });
    if (join.repeats && (join.around || setting.find("separator") != nullptr))
        throw setting.error(
            "a field that is repeated is not joined; remove `repeat`, or `separator` and `template`");
    return join;
}

void read_joins(const Setting& table, const std::string& file, RequestSpec& request) {
    std::vector<std::string> names;
    names.reserve(request.joins.size());
    for (const auto& [name, join] : request.joins) names.push_back(name);
    for (const Setting& entry : table.entries()) {
        if (!request.joins.contains(entry.key())) {
            if (entry.position().file != file) continue;  // A base serves other sources too.
            throw entry.error(
                fmt::format("no `op` has a template for the field '{}'{}", entry.key(),
                            names.empty() ? "; add one, or remove `join`" : suggestion(entry.key(), names)));
        }
        request.joins[entry.key()] = read_join(entry);
    }
}

/// Throws unless a filter of two conditions by this template is JSON.
void check_is_json(const Setting& op, const Column& column, const FilterTemplate& filter, const Join& join) {
    const std::string part = filter.fill(is_numeric(column.type) ? "1" : "a");
    const std::string parts =
        join.repeats || !join.around ? part : join.around->fill(part + join.separator + part);
    try {
        const JsonText parsed(parts);
    } catch (const Error&) {
        throw op.error(fmt::format(
            R"(`join` says that the field is JSON, and it would be {}; mend the template, and write "{{}}" for a text)",
            abridged(parts)));
    }
}

/// How many parts a field can be given.
size_t parts_of(const Description& description, const std::string& name) {
    size_t count = has_field(description.request.fields, name) ? 1 : 0;
    for (const Column& column : description.schema.columns()) {
        for (const auto& [op, field] : column.ops) count += field.name == name ? 1U : 0U;
    }
    return count;
}

void fit_to_join(const Setting& table, const Description& description, size_t index, Column& column) {
    for (const auto& [op, syntax] : description.columns[index].syntax) {
        const std::string& name = column.ops.at(op).name;
        const auto join = description.request.joins.find(name);
        if (join == description.request.joins.end()) continue;
        if (!syntax.filter) {
            throw table.at("op").error(fmt::format(
                R"(templates fill the field '{0}', so a bare value could be taken for syntax; write {{ field = "{0}", template = "{{}}" }})",
                name));
        }
        if (join->second.is_json) check_is_json(table.at("op"), column, *syntax.filter, join->second);
        if (syntax.escape.quoting != Quoting::Needless || join->second.repeats ||
            join->second.separator.empty() || parts_of(description, name) < 2)
            continue;
        accept_only(column,
                    [only = op, separator = join->second.separator](Operator tested, const Value& value) {
                        return tested != only || value.to_text().find(separator) == std::string::npos;
                    });
    }
}

/// A search's fields replace those of the URL, which would drop a fixed part of the filter in silence.
void refuse_filter_in_url(const Setting& request, const RequestSpec& spec) {
    for (const Field& parameter : form_decoded(query_of(spec.url))) {
        if (spec.joins.contains(parameter.name) &&
            parameter.value.find("{" + parameter.name + "}") == std::string::npos)
            throw request.at("url").error(fmt::format(
                "templates fill the field '{}'; move its value from the URL to `fields`", parameter.name));
    }
}

}  // namespace

void read_templates(const Setting& file, Description& description) {
    RequestSpec& request = description.request;
    for (const Column& column : description.schema.columns()) {
        for (const auto& [op, field] : column.ops) {
            if (field.is_shared) request.joins.try_emplace(field.name);
        }
    }
    if (const Setting* joins = file.at("request").find("join")) read_joins(*joins, description.file, request);
    if (request.joins.empty()) return;
    refuse_filter_in_url(file.at("request"), request);
    std::vector<Column> columns = description.schema.columns();
    for (size_t i = 0; i < columns.size(); ++i)
        fit_to_join(file.at("column").list().at(i), description, i, columns[i]);
    description.schema = Schema(description.name(), std::move(columns), description.schema.key());
}

}  // namespace formsql
