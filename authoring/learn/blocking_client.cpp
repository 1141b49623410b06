#include "authoring/learn/blocking_client.hpp"

#include "authoring/learn/layout/selectors.hpp"
#include "web/html/selector.hpp"
#include "web/http/url.hpp"
#include "wrappers/auth/form_login.hpp"

namespace formsql {
namespace {

const Element* login_form(const HtmlPage& page) {
    return Selector("form:has(input[type=password])").first(page.document());
}

bool shows_login_form(HttpResponse response) {
    return is_html(response) && login_form(HtmlPage(response)) != nullptr;
}

/// The error for a refused login. It replaces the authenticator's, which points to a [login] table that a
/// user of `learn` does not have yet.
Error login_refused(const std::string& url) {
    return error_at(without_query(url), "the login was refused", ErrorCode::LoginRefused);
}

std::string references(const LearnOptions::Pairs& pairs) {
    LearnOptions::Pairs entries;
    for (const auto& [name, variable] : pairs) entries.emplace_back(name, toml_text("${" + variable + "}"));
    return toml_table(entries);
}

std::string read_secret(const LearnOptions& options, const std::string& variable) {
    const std::optional<std::string> value = options.variables(variable);
    if (!value)
        throw usage_error(
            "--header and --login take the name of an environment variable that holds the value, and one of "
            "those named is not set");
    if (value->find_first_of("\r\n") != std::string::npos)
        throw usage_error("the variable {} has a line break", variable);
    return *value;
}

ClientPolicy client_policy(const LearnOptions& options) {
    ClientPolicy policy{.trusted_urls = {options.url}, .retries = 1, .obeys_robots = true};
    for (const auto& [name, variable] : options.headers) {
        policy.headers.emplace_back(name, read_secret(options, variable));
        policy.secrets.add_header(name, policy.headers.back().second);
    }
    for (const auto& [name, variable] : options.login) {
        policy.secrets.add_field(name);
        policy.secrets.add_value(read_secret(options, variable));
    }
    return policy;
}

}  // namespace

BlockingClient::BlockingClient(const LearnOptions& options)
    : options_(options),
      event_loop_(options.trace),
      client_(event_loop_, Channel(options.limits, make_local_rate_limiter(options.limits)),
              client_policy(options)),
      budget_{.watch = options.watch} {}

RequestGroupPtr BlockingClient::new_group() {
    return std::make_shared<RequestGroup>(RequestGroup{budget_, "learn"});
}

HttpResponse BlockingClient::load(HttpRequest request) {
    HttpResponse result;
    event_loop_.run(budget_, [&] {
        client_.fetch(new_group(), std::move(request),
                      [&](HttpResponse response) { result = std::move(response); });
    });
    if (result.status == 0) throw response_error(result);
    return result;
}

void BlockingClient::log_in(const HttpResponse& response, Draft& draft) {
    HttpResponse parsed = response;  // Parsing consumes the body.
    const HtmlPage page(parsed);
    const Element* form = login_form(page);
    if (form == nullptr)
        throw error_at(page.url(), "--login was given, but this page has no form with a password field");
    Fields fields;
    for (const auto& [name, variable] : options_.login)
        fields.push_back({name, read_secret(options_, variable)});
    const std::string select = simple_selector(*form) + ":has(input[type=password])";
    authenticate(FormLogin({page.url(), select, std::make_shared<const Selector>(select)}, std::move(fields)),
                 response);
    draft.login = {{"url", toml_text(page.url())},
                   {"select", toml_text(select)},
                   {"fields", references(options_.login)}};
}

void BlockingClient::authenticate(const Authenticator& authenticator, const HttpResponse& login_page) {
    try {
        event_loop_.run(budget_, [&] {
            authenticator.log_in({.client = client_, .group = new_group(), .login_page = login_page}, [] {});
        });
    } catch (const Error& error) {
        if (error.code() != ErrorCode::LoginRefused) throw;
        throw login_refused(error.position().url);
    }
}

HttpResponse BlockingClient::load_start_page(Draft& draft) {
    if (!options_.headers.empty()) draft.request.push_back({"headers", references(options_.headers)});
    HttpResponse response = load({options_.url});
    if (!options_.login.empty()) {
        log_in(response, draft);
        response = load({options_.url});
    }
    const bool may_be_login = !options_.login.empty() || !response.ok() ||
                              without_query(response.url) != without_query(options_.url);
    if (may_be_login && shows_login_form(response)) {
        if (!options_.login.empty()) throw login_refused(response.url);
        throw error_at(without_query(response.url),
                       "the site wants a login; give each field as --login FIELD=VARIABLE, with its value in "
                       "that environment variable",
                       ErrorCode::LoginRefused);
    }
    return response;
}

}  // namespace formsql
