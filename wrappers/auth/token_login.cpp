#include "wrappers/auth/token_login.hpp"

#include "base/text/strings.hpp"
#include "web/client/http_client.hpp"
#include "web/http/authorization.hpp"
#include "web/http/rate_limit_headers.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxTokenBytes = 65'536;

}  // namespace

HttpRequest TokenLogin::request(Fields fields) const {
    override_fields(fields, spec_.fields);
    HttpRequest request{.url = spec_.url, .headers = spec_.headers, .is_login = true, .asks_for_token = true};
    if (!find_header(request.headers, "Accept"))
        request.headers.emplace_back("Accept", "application/json, */*;q=0.1");
    if (spec_.post) {
        request.body = encode_body(fields, spec_.body, "UTF-8");
    } else if (!fields.empty()) {
        request.url += (spec_.url.find('?') == std::string::npos ? "?" : "&") + form_encoded(fields, "UTF-8");
    }
    return request;
}

void TokenLogin::log_in(const LoginAttempt& attempt, std::function<void()> done) const {
    attempt.client.fetch(attempt.group, request(),
                         [this, attempt, done = std::move(done)](HttpResponse response) {
                             accept(attempt, TokenAnswer(std::move(response)));
                             done();
                         });
}

void TokenLogin::accept(const LoginAttempt& attempt, const TokenAnswer& answer) const {
    std::optional<std::string> token = answer.token(spec_.locator);
    if (!token) throw failure(answer, "check the settings under [auth] and their variables");
    if (has_control_character(*token) || token->size() > kMaxTokenBytes) {
        throw error_at(without_query(answer.response().url),
                       "the token cannot be sent in a header: it has a line break or another control "
                       "character, or is too long");
    }
    // A token that comes in a header often has its scheme before it already.
    const size_t place = spec_.header_template.find("{}");
    const std::string before = spec_.header_template.substr(0, place);
    if (before.ends_with(' ') && folded(*token).starts_with(folded(before))) token->erase(0, before.size());
    attempt.client.use_token(
        {*token, spec_.header_name, before + *token + spec_.header_template.substr(place + 2)});
    attempt.memory->lifetime = answer.lifetime();
}

Error TokenLogin::failure(const TokenAnswer& answer, std::string_view advice) const {
    HttpResponse response = answer.response();
    response.url = without_query(response.url);
    if (response.status == 0 || response.status >= 500 || is_rate_limited(response))
        return response_error(response);
    std::string cause =
        fmt::format("the request for a token was refused with status {}; {}", response.status, advice);
    if (response.status == 404 || response.status == 405) {
        cause =
            fmt::format("status {} for the request for a token; check `url` under [auth]", response.status);
    } else if (response.ok() && answer.member("error")) {
        cause = fmt::format("the request for a token was refused; {}", advice);
    } else if (response.ok()) {
        cause = fmt::format("the answer has no token{}; {}",
                            spec_.locator.select.empty() ? "" : " at " + spec_.locator.select, advice);
    }
    return error_at(response.url, cause + answer.complaint(), ErrorCode::LoginRefused);
}

}  // namespace formsql
