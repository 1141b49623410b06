// Turns the fields of a search into its HTTP request.

#include <algorithm>

#include "web/http/url.hpp"
#include "wrappers/site/search_fields.hpp"

namespace formsql {
namespace {

bool is_named_in_an_op(const Schema& schema, const std::string& name) {
    return std::any_of(schema.columns().begin(), schema.columns().end(), [&](const Column& column) {
        return std::any_of(column.ops.begin(), column.ops.end(),
                           [&](const auto& op) { return op.second.name == name; });
    });
}

/// Moves fields into the {placeholders} of a URL parameter. Returns false if a placeholder has no field.
bool fill_in_parameter(std::string& parameter, Fields& fields) {
    for (const std::string& name : placeholders_in(replace_all(parameter, "?", ""))) {
        // These braces are JSON, not a placeholder.
        if (name.find('"') != std::string::npos) continue;
        if (!has_field(fields, name)) return false;
        parameter = replace_all(parameter, "{" + name + "}", form_encoded(value_of(fields, name)));
        if (std::count_if(fields.begin(), fields.end(),
                          [&](const Field& field) { return field.name == name; }) > 1)
            throw usage_error("{{{}}} in the URL takes one value; give its column a `separator`", name);
        std::erase_if(fields, [&](const Field& field) { return field.name == name; });
    }
    return true;
}

/// Moves fields into the {placeholders} of the URL, and drops the URL's parameters that a search's fields
/// replace.
void fill_in_url(const Schema& schema, Submission& submission) {
    std::string url = without_query(submission.action);
    const std::vector<std::string> names = placeholders_in(url);
    for (const Field& field : submission.fields) {
        if (std::find(names.begin(), names.end(), field.name) != names.end())
            url = replace_all(url, "{" + field.name + "}", percent_encoded(field.value));
    }
    std::erase_if(submission.fields, [&](const Field& field) {
        return std::find(names.begin(), names.end(), field.name) != names.end();
    });
    const std::string query = query_of(submission.action);
    char mark = '?';
    for (const std::string_view parameter : split(query, '&')) {
        if (parameter.empty()) continue;
        std::string filled(parameter);
        const std::string name = form_decoded(parameter).front().name;
        const bool is_replaced =
            is_named_in_an_op(schema, name) || (!submission.post && has_field(submission.fields, name));
        if (fill_in_parameter(filled, submission.fields) && (!is_replaced || filled != parameter)) {
            url += mark + filled;
            mark = '&';
        }
    }
    submission.action = resolve_url("", url).value_or(url);
}

/// The members of a GraphQL request. Each variable is written as its declared type wants it, so that a number
/// can be sent as a String, and a cursor as an Int.
Fields graphql_fields(const GraphqlQuery& query, Fields variables) {
    static const Regex number(R"(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?)");
    for (Field& field : variables) {
        const GraphqlVariable* variable = query.find(field.name);
        const std::string type = variable != nullptr ? variable->type : "";
        if (type == "String" || type == "ID") field.bare = false;
        if (type == "Int" || type == "Float") field.bare = number.matches_whole(field.value);
        if (type == "Boolean") field.bare = field.value == "true" || field.value == "false";
    }
    return {
        {"query", query.text},
        {.name = "variables", .value = encode_body(variables, BodyType::Json, "UTF-8").bytes, .bare = true}};
}

}  // namespace

HttpRequest search_request(const Description& description, const Submission* form, const Fields& fields) {
    const RequestSpec& spec = description.request;
    Submission submission = form != nullptr ? *form : Submission{};
    std::erase_if(submission.fields,
                  [&](const Field& field) { return is_named_in_an_op(description.schema, field.name); });
    override_fields(submission.fields, spec.fields);
    override_fields(submission.fields, fields);
    submission.post = spec.post.value_or(submission.post);
    submission.body = spec.body.value_or(submission.body);
    if (!spec.url.empty()) {
        submission.action = spec.url;
        fill_in_url(description.schema, submission);
    }
    if (spec.graphql) submission.fields = graphql_fields(*spec.graphql, std::move(submission.fields));
    return submission.request();
}

}  // namespace formsql
