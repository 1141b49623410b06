// Holds the fields of a description against the variables of its GraphQL query. A server ignores a variable
// that the query does not declare, so a misspelt field would go unnoticed.

#include <algorithm>

#include "base/text/suggestion.hpp"
#include "wrappers/loader/sections.hpp"

namespace formsql {
namespace {

struct NamedField {
    std::string name;
    const Setting* where;
    bool is_always_sent;
};

void add_fields_of_column(const Setting& table, const Column& column, std::vector<NamedField>& fields) {
    for (const auto& [op, field] : column.ops) {
        const bool is_always_sent = column.mandatory || column.any;
        fields.push_back({field.name, &table.at("op"), is_always_sent});
        for (const auto& [name, value] : field.with)
            fields.push_back({name, &table.at("op"), is_always_sent});
    }
}

std::vector<NamedField> named_fields(const Setting& file, const Description& description) {
    std::vector<NamedField> fields;
    if (const Setting* fixed = file.at("request").find("fields")) {
        for (const Setting& entry : fixed->entries()) fields.push_back({entry.key(), &entry, true});
    }
    for (const Setting& paging : file.at("results").entries()) {
        if (const Setting* field = paging.is_table() ? paging.find("field") : nullptr)
            fields.push_back({field->text(), field, paging.key() != "cursor"});
    }
    for (size_t i = 0; i < description.schema.size(); ++i)
        add_fields_of_column(file.at("column").list().at(i), description.schema[i], fields);
    return fields;
}

}  // namespace

void check_graphql_variables(const Setting& file, const Description& description) {
    if (!description.request.graphql) return;
    const GraphqlQuery& query = *description.request.graphql;
    std::vector<std::string> declared;
    declared.reserve(query.variables.size());
    for (const GraphqlVariable& variable : query.variables) declared.push_back(variable.name);
    const std::vector<NamedField> fields = named_fields(file, description);
    for (const NamedField& field : fields) {
        const std::string name = top_member(field.name);
        if (query.find(name) != nullptr ||
            description.request.url.find("{" + field.name + "}") != std::string::npos)
            continue;
        throw field.where->error(fmt::format(
            "the GraphQL query declares no variable ${}{}", name,
            declared.empty() ? "; declare it, as in query($name: String)" : suggestion(name, declared)));
    }
    for (const GraphqlVariable& variable : query.variables) {
        const auto fills_it = [&](const NamedField& field) {
            return field.is_always_sent && top_member(field.name) == variable.name;
        };
        if (!variable.is_required || std::any_of(fields.begin(), fields.end(), fills_it)) continue;
        throw file.at("request").at("graphql").error(
            fmt::format("${} is required; put it in `fields`, or make it the field of a column that is "
                        "mandatory or has `any`",
                        variable.name));
    }
}

}  // namespace formsql
