// Reads the `[request]` table of a description, and checks the {placeholders} in its URL.

#include <algorithm>

#include "base/text/strings.hpp"
#include "web/http/url.hpp"
#include "wrappers/loader/sections.hpp"
#include "wrappers/search/form_search.hpp"

namespace formsql {
namespace {

constexpr int64_t kMaxConcurrency = 256;
constexpr int64_t kMaxRetries = 20;

Headers read_headers(const Setting& table, Environment& environment) {
    Headers headers;
    for (const Setting& entry : table.entries()) {
        const std::string value(trimmed(environment.field(entry)));
        const auto is_token = [](char c) { return c > ' ' && c < 0x7F && c != ':'; };
        if (entry.key().empty() || !std::all_of(entry.key().begin(), entry.key().end(), is_token) ||
            value.find_first_of(std::string_view("\r\n\0", 3)) != std::string::npos) {
            throw entry.error(
                fmt::format("the header '{}' has a character that HTTP does not allow", entry.key()));
        }
        if (!equal_folded(entry.key(), "Accept") && !equal_folded(entry.key(), "Content-Type")) {
            environment.secrets().add_header(entry.key(), value);
        }
        headers.emplace_back(entry.key(), value);
    }
    return headers;
}

void read_rate(const Setting& setting, Limits& limits) {
    if (setting.text() == "unlimited") {
        limits.rate = 0;
        return;
    }
    const std::vector<std::string_view> parts = split(setting.text(), '/');
    const std::string unit(trimmed(parts.back()));
    const std::optional<int64_t> count = parse_integer(trimmed(parts.front()));
    const std::optional<Duration> span =
        parse_duration(!unit.empty() && is_digit(unit.front()) ? unit : "1" + unit);
    if (parts.size() != 2 || !count || *count < 1 || !span || span->count() < 1) {
        throw setting.error(R"('rate' must be like "5/s", "60/m", "1/10s" or "unlimited")");
    }
    limits.rate = *count;
    limits.span = *span;
}

void read_graphql(const Setting& table, RequestSpec& request) {
    const Setting& query = table.at("graphql");
    if (request.form || request.post == false || request.body.value_or(BodyType::Json) != BodyType::Json)
        throw query.error("a GraphQL query is posted as JSON; remove `form`, `method` and `body`");
    request.graphql = query.with_position([text = query.text()] { return GraphqlQuery::read(text); });
    request.post = true;
    request.body = BodyType::Json;
}

bool always_fills(const Column& column, const std::string& field) {
    const auto names_it = [&](const auto& op) { return op.second.name == field; };
    if (column.any) return std::any_of(column.ops.begin(), column.ops.end(), names_it);
    return column.mandatory && std::all_of(column.ops.begin(), column.ops.end(), names_it);
}

/// Restricts a column whose field is part of the URL's path. A path takes only one value, and a server would
/// resolve "." or ".." instead of searching for it.
void fit_to_path(Column& column, ColumnSpec& spec, const std::string& field) {
    const auto list = column.ops.find(Operator::In);
    if (list != column.ops.end() && list->second.name == field && spec.separator.empty()) {
        const FormField list_field = list->second;
        column.ops.erase(list);
        column.ops.insert_or_assign(Operator::Equal, list_field);
        spec.syntax[Operator::Equal] = spec.syntax[Operator::In];
    }
    if (std::none_of(column.ops.begin(), column.ops.end(),
                     [&](const auto& op) { return op.second.name == field; }))
        return;
    accept_only(column, [](Operator, const Value& value) { return value != "." && value != ".."; });
}

}  // namespace

Limits read_limits(const Setting& table) {
    Limits limits;
    if (const Setting* rate = table.find("rate")) read_rate(*rate, limits);
    if (const Setting* concurrency = table.find("concurrency"))
        limits.concurrency = static_cast<size_t>(concurrency->integer(1, kMaxConcurrency));
    if (const Setting* timeout = table.find("timeout")) {
        limits.timeout = timeout->duration();
        if (limits.timeout.count() == 0) throw timeout->error("'timeout' must be more than zero");
    }
    return limits;
}

RequestSpec read_request(const Setting& table, Environment& environment) {
    table.allow({"url", "method", "form", "body", "fields", "headers", "rate", "concurrency", "timeout",
                 "retries", "robots", "pattern", "join", "graphql"});
    RequestSpec request;
    request.protocol = &form_protocol();
    if (const Setting* form = table.find("form")) {
        form->allow({"url", "select"});
        request.form = FormLocation::read(*form, environment);
    }
    if (!request.form || table.find("url") != nullptr) request.url = environment.url(table.at("url"));
    if (const Setting* method = table.find("method")) request.post = method->one_of({"GET", "POST"}) == 1;
    if (const Setting* body = table.find("body")) {
        request.body = static_cast<BodyType>(body->one_of({"form", "json", "multipart"}));
        if (request.body != BodyType::Form && request.post == false)
            throw body->error("a GET request has no body; use method = \"POST\"");
        if (request.body != BodyType::Form) request.post = true;
    }
    if (table.find("graphql") != nullptr) read_graphql(table, request);
    if (const Setting* fields = table.find("fields")) request.fields = environment.fields(*fields);
    if (const Setting* headers = table.find("headers")) request.headers = read_headers(*headers, environment);
    request.limits = read_limits(table);
    if (const Setting* retries = table.find("retries"))
        request.retries = static_cast<int>(retries->integer(0, kMaxRetries));
    request.robots = table.boolean_or("robots", false);
    return request;
}

void check_path_fields(const Setting& request, Description& description) {
    std::vector<Column> columns = description.schema.columns();
    const Paging* paging = description.results.paging.get();
    const std::vector<std::string> fields = placeholders_in(description.request.url);
    for (const std::string& field : fields) {
        bool filled = has_field(description.request.fields, field) ||
                      (paging != nullptr && has_field(paging->first().fields, field));
        for (size_t i = 0; i < columns.size(); ++i) {
            filled = filled || always_fills(columns[i], field);
            fit_to_path(columns[i], description.columns[i], field);
        }
        if (!filled) {
            throw request.at("url").error(fmt::format(
                "{{{}}} must be in 'fields', or be the field of a column that is mandatory or has 'any'",
                field));
        }
    }
    if (!fields.empty())
        description.schema = Schema(description.name(), std::move(columns), description.schema.key());
}

}  // namespace formsql
