#include "wrappers/auth/auth_section.hpp"

#include <array>

#include "base/text/strings.hpp"
#include "web/http/authorization.hpp"
#include "wrappers/auth/oauth2_login.hpp"

namespace formsql {
namespace {

std::string read_credential(const Setting& setting, Environment& environment) {
    std::string value = environment.field(setting);
    if (has_control_character(value)) {
        throw setting.error(fmt::format(
            "'{}' has a line break or another control character; remove it from the text or its variable",
            setting.key()));
    }
    return value;
}

std::optional<std::string> read_optional_secret(const Setting& table, std::string_view key,
                                                Environment& environment) {
    const Setting* setting = table.find(key);
    if (setting == nullptr) return std::nullopt;
    std::string value = read_credential(*setting, environment);
    environment.secrets().add_value(value);
    return value;
}

/// Reads `username` and `password`, and returns the value of their Authorization header.
std::string read_user(const Setting& table, Environment& environment) {
    const std::string user = read_credential(table.at("username"), environment);
    if (user.find(':') != std::string::npos)
        throw table.at("username")
            .error("a 'username' cannot have a colon; put what follows it in 'password'");
    const std::string password = read_optional_secret(table, "password", environment).value_or("");
    // Some APIs take their key as the name, with no password.
    if (password.empty()) environment.secrets().add_value(user);
    std::string authorization = basic_authorization(user, password);
    environment.secrets().add_header("Authorization", authorization);
    return authorization;
}

void refuse_second_header(const Setting& table, const Headers& headers, const std::string& name,
                          std::string_view where) {
    if (find_header(headers, name))
        throw table.error(
            fmt::format("[auth] sets the header {}, so remove that from 'headers' under {}", name, where));
}

void read_token_header(const Setting& setting, Environment& environment, TokenSpec& spec) {
    setting.text();
    const std::string header = read_credential(setting, environment);
    const size_t colon = std::min(header.find(':'), header.size());
    spec.header_name = header.substr(0, colon);
    spec.header_template = trimmed(std::string_view(header).substr(std::min(colon + 1, header.size())));
    const size_t place = spec.header_template.find("{}");
    if (!is_header_name(spec.header_name) || place == std::string::npos ||
        place != spec.header_template.rfind("{}")) {
        throw setting.error(
            R"('header' must be a name and a value with one {} for the token, such as "X-Session: {}")");
    }
}

TokenLocator read_token_locator(const Setting& setting) {
    TokenLocator locator;
    if (setting.is_table()) {
        setting.allow({"select", "pattern"});
        if (const Setting* pattern = setting.find("pattern"))
            locator.pattern = pattern->with_position([text = pattern->text()] { return Regex(text); });
    }
    locator.select = setting.is_table() ? setting.text_or("select") : setting.text();
    if (locator.select.starts_with("header:"))
        locator.header = trimmed(std::string_view(locator.select).substr(7));
    if (is_header_name(locator.header) || locator.select.empty()) return locator;
    if (!locator.select.starts_with('/'))
        throw setting.error(
            R"('select' must be a JSON Pointer such as "/data/token", "header:NAME", or { pattern = '...' })");
    locator.steps = setting.with_position([&] { return parse_json_pointer(locator.select); });
    return locator;
}

void read_token_request_headers(const Setting& table, Environment& environment, Headers& headers) {
    for (const Setting& entry : table.entries()) {
        if (!is_header_name(entry.key()))
            throw entry.error(
                fmt::format("the header '{}' has a character that HTTP does not allow", entry.key()));
        headers.emplace_back(entry.key(), read_credential(entry, environment));
        if (!has_word("accept content-type", folded(entry.key())))
            environment.secrets().add_header(entry.key(), headers.back().second);
    }
}

/// Reads the keys that the types "oauth2" and "token" have in common.
TokenSpec read_token_spec(const Setting& table, Environment& environment, const RequestSpec& request) {
    TokenSpec spec{.url = environment.url(table.at("url"))};
    if (const Setting* body = table.find("body"))
        spec.body = static_cast<BodyType>(body->one_of({"form", "json", "multipart"}));
    if (const Setting* fields = table.find("fields")) spec.fields = environment.fields(*fields);
    for (const Field& field : spec.fields) {
        if (!field.bare && !has_word("audience client_id grant_type resource scope", field.name))
            environment.secrets().add_suspect(field.value);
    }
    if (const Setting* headers = table.find("headers"))
        read_token_request_headers(*headers, environment, spec.headers);
    if (const Setting* header = table.find("header")) read_token_header(*header, environment, spec);
    refuse_second_header(table, request.headers, spec.header_name, "[request]");
    return spec;
}

/// The folder for refresh tokens, by the XDG Base Directory Specification. Empty if there is none.
std::string locate_tokens(const Environment& environment) {
    const std::string state = environment.look_up("XDG_STATE_HOME");
    if (state.starts_with('/')) return state + "/formsql/tokens";
    const std::string home = environment.look_up("HOME");
    return home.empty() ? "" : home + "/.local/state/formsql/tokens";
}

std::string read_scope(const Setting& setting, Environment& environment) {
    std::vector<std::string> scopes;
    for (const Setting* scope : setting.one_or_more()) scopes.push_back(read_credential(*scope, environment));
    return join(scopes, " ");
}

OAuth2Client read_client(const Setting& table, Environment& environment) {
    OAuth2Client client{.id = "", .token_folder = locate_tokens(environment)};
    client.refresh_token = read_optional_secret(table, "refresh_token", environment);
    if (client.refresh_token == "")
        throw table.at("refresh_token")
            .error("'refresh_token' is empty; set it, or remove it to use client credentials");
    client.secret = read_optional_secret(table, "client_secret", environment);
    if (!client.secret && !client.refresh_token)
        throw table.error("type = \"oauth2\" needs 'client_secret' or 'refresh_token'");
    if (client.secret || table.find("client_id") != nullptr)
        client.id = read_credential(table.at("client_id"), environment);
    if (client.secret)
        environment.secrets().add_header("Authorization", client_authorization(client.id, *client.secret));
    if (const Setting* scope = table.find("scope")) client.scope = read_scope(*scope, environment);
    if (const Setting* way = table.find("client_auth")) {
        client.sends_secret_in_body = way->one_of({"header", "body"}) == 1;
        if (!client.secret)
            throw way->error("'client_auth' says where 'client_secret' goes; add that, or remove this");
    }
    return client;
}

void read_basic(const Setting& table, Environment& environment, Description& description) {
    table.allow({"type", "username", "password"});
    refuse_second_header(table, description.request.headers, "Authorization", "[request]");
    description.request.headers.emplace_back("Authorization", read_user(table, environment));
}

void read_oauth2(const Setting& table, Environment& environment, Description& description) {
    table.allow({"type", "url", "client_id", "client_secret", "client_auth", "scope", "refresh_token",
                 "fields", "body", "headers", "header"});
    TokenSpec spec = read_token_spec(table, environment, description.request);
    if (has_field(spec.fields, "refresh_token"))
        throw table.at("fields").error(
            "make 'refresh_token' a key of [auth], so that the tokens that follow it are kept");
    spec.locator = {.select = "/access_token", .steps = {"access_token"}};
    OAuth2Client client = read_client(table, environment);
    if (client.secret && client.sends_secret_in_body != true)
        refuse_second_header(table, spec.headers, "Authorization", "[auth]");
    description.login = std::make_shared<const OAuth2Login>(std::move(spec), std::move(client));
}

void read_token(const Setting& table, Environment& environment, Description& description) {
    table.allow(
        {"type", "url", "method", "fields", "body", "headers", "username", "password", "select", "header"});
    TokenSpec spec = read_token_spec(table, environment, description.request);
    if (const Setting* method = table.find("method")) spec.post = method->one_of({"GET", "POST"}) == 1;
    if (!spec.post && spec.body != BodyType::Form)
        throw table.at("body").error("a GET request has no body; use method = \"POST\"");
    if (const Setting* select = table.find("select")) spec.locator = read_token_locator(*select);
    if (table.find("username") != nullptr || table.find("password") != nullptr) {
        refuse_second_header(table, spec.headers, "Authorization", "[auth]");
        spec.headers.emplace_back("Authorization", read_user(table, environment));
    }
    description.login = std::make_shared<const TokenLogin>(std::move(spec));
}

struct AuthType {
    std::string_view name;
    void (*read)(const Setting&, Environment&, Description&);
};

constexpr auto kAuthTypes = std::to_array<AuthType>({
    {"basic", read_basic},
    {"oauth2", read_oauth2},
    {"token", read_token},
});

}  // namespace

void read_auth(const Setting& table, Environment& environment, Description& description) {
    std::vector<std::string> names;
    for (const AuthType& type : kAuthTypes) names.emplace_back(type.name);
    if (table.find("type") == nullptr)
        throw table.error("[auth] needs a 'type', which is one of " + join(names, ", "));
    kAuthTypes.at(table.at("type").one_of(names)).read(table, environment, description);
}

}  // namespace formsql
