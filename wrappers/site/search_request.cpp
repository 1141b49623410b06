#include "wrappers/site/search_fields.hpp"

#include <algorithm>

#include "web/http/url.hpp"
#include "wrappers/description/spelling.hpp"

namespace formsql {
namespace {

void add_term(const Description& description, const Term& term, Fields& fields) {
    const ColumnSpec& spec = description.columns[term.column];
    const FormField& field = description.schema[term.column].ops.at(term.op);
    const std::string text = field_text(description, term);
    const bool joins = term.op == Operator::In && !spec.separator.empty();
    const auto earlier = std::find_if(fields.rbegin(), fields.rend(),
                                      [&](const Field& other) { return other.name == field.name; });
    if (joins && earlier != fields.rend()) {
        earlier->value += spec.separator + text;
    } else {
        const bool bare =
            !joins && spell(description.schema[term.column].type, spec.spelling, term.op, term.value).is_bare;
        fields.push_back({field.name, text, bare, term.op == Operator::In && !joins});
    }
    for (const auto& [name, value] : field.with) {
        if (!has_field(fields, name)) fields.push_back({name, value});
    }
}

/// A wild card goes in the field for equality, or else in every field of its column that is still open.
void add_wild_card(const Column& column, bool is_bound, Fields& fields) {
    const auto is_equality = [](Operator op) { return op == Operator::Equal || op == Operator::In; };
    const bool has_equality = column.takes(Operator::Equal) || column.takes(Operator::In);
    for (const auto& [op, field] : column.ops) {
        const bool wanted = has_equality ? is_equality(op) && !is_bound : true;
        if (wanted && column.any && !has_field(fields, field.name))
            fields.push_back({field.name, *column.any});
    }
}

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

}  // namespace

std::string field_text(const Description& description, const Term& term) {
    const ColumnSpec& spec = description.columns[term.column];
    const Type type = description.schema[term.column].type;
    const SpelledValue spelled = spell(type, spec.spelling, term.op, term.value);
    return spec.is_regex && is_free_text(type) && !spelled.is_code ? quote_regex(spelled.text) : spelled.text;
}

Fields form_fields(const Description& description, const std::vector<Term>& terms) {
    Fields fields;
    for (size_t column = 0; column < description.schema.size(); ++column) {
        for (const Term& term : terms) {
            if (term.column == column) add_term(description, term, fields);
        }
    }
    for (size_t column = 0; column < description.schema.size(); ++column) {
        const auto equates = [&](const Term& term) {
            return term.column == column && (term.op == Operator::Equal || term.op == Operator::In);
        };
        add_wild_card(description.schema[column], std::any_of(terms.begin(), terms.end(), equates), fields);
    }
    return fields;
}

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
    return submission.request();
}

}  // namespace formsql
