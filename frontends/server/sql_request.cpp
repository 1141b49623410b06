#include "frontends/server/sql_request.hpp"

#include "base/text/charset.hpp"
#include "base/text/suggestion.hpp"
#include "web/formats/json.hpp"

namespace formsql {
namespace {

/// An array or an object is bound as its text, for json_each().
Value parameter_from(const Json& json) {
    return json.kind() == Json::Kind::Null ? Value() : json.value();
}

Parameters parameters_from(const Json& json) {
    if (json.kind() != Json::Kind::Array && json.kind() != Json::Kind::Object &&
        json.kind() != Json::Kind::Null)
        throw usage_error("'params' must be an array or an object");
    Parameters parameters;
    for (const Json& item : json.items()) parameters.positional.push_back(parameter_from(item));
    for (const auto& [name, item] : json.members()) parameters.named.emplace(name, parameter_from(item));
    return parameters;
}

SqlRequest from_json(const Json& json) {
    SqlRequest request;
    for (const auto& [name, member] : json.members()) {
        if (name == "sql") {
            if (member.kind() != Json::Kind::String) throw usage_error("'sql' must be a string");
            request.sql = member.text();
        } else if (name == "params") {
            request.parameters = parameters_from(member);
        } else if (name == "portions") {
            request.wants_origins = member.value() == 1;
        } else {
            throw usage_error("unknown member '{}'{}", name, suggestion(name, {"sql", "params", "portions"}));
        }
    }
    return request;
}

}  // namespace

SqlRequest read_sql_request(const std::string& body) {
    std::string text = decode_text(body).text;
    // No SQL statement begins with a brace, and clients seldom get the Content-Type right.
    if (!trimmed(text).starts_with('{')) return {std::move(text)};
    try {
        return from_json(JsonText(text).root());
    } catch (const Error& error) {
        throw usage_error("the request's body: {}", error.what());
    }
}

}  // namespace formsql
