#include "web/client/http_client.hpp"

#include <algorithm>
#include <random>

#include "base/text/strings.hpp"
#include "web/client/excerpt.hpp"
#include "web/client/page_refresh.hpp"
#include "web/http/rate_limit_headers.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

constexpr int kMaxRedirects = 10;
constexpr Duration kFirstBackOff{250};
constexpr Duration kLongestBackOff = std::chrono::seconds(20);
constexpr Duration kLongestWait = std::chrono::minutes(2);

bool is_redirect(int status) {
    return (status >= 301 && status <= 303) || status == 307 || status == 308;
}

std::string bare_path(const std::string& url) {
    const std::string path = path_of(url);
    return path.ends_with('/') ? path.substr(0, path.size() - 1) : path;
}

/// Whether a POST stays a POST when it is redirected. A browser turns it into a GET on 301. That would drop
/// the fields of a search, and we would take the rows of an empty search for the answer. After a login, a 301
/// to another path is the way into the site.
bool keeps_body(const HttpRequest& request, int status, const std::string& target) {
    if (status == 301)
        return !request.is_login || request.asks_for_token || bare_path(target) == bare_path(request.url);
    return status == 307 || status == 308;
}

HttpRequest with_validator(HttpRequest request) {
    if (request.validator && !request.body && request.validator->is_for(request.url))
        request.headers.emplace_back(request.validator->header, request.validator->value);
    return request;
}

bool is_transient(const HttpRequest& request, const HttpResponse& response) {
    const int status = response.status;
    if (status == 0) return !response.permanent_failure;
    // A 202 means that the answer is still being made. To repeat a POST would only start another. One with
    // a refresh says where the answer will be.
    if (status == 202) return !request.body && !refresh_of(head_of(response));
    return status == 408 || status == 425 || is_rate_limited(response) ||
           (status >= 500 && status != 501 && status != 505);
}

/// The delay before a retry, which doubles with each failure. The jitter keeps clients that failed together
/// from retrying together.
Duration back_off(int failures) {
    thread_local std::minstd_rand random(std::random_device{}());
    const Duration longest = std::min(kLongestBackOff, kFirstBackOff * (1 << std::min(failures - 1, 10)));
    return Duration(std::uniform_int_distribution(longest.count() / 2, longest.count())(random));
}

void keep_to_origins(const std::vector<std::string>& origins, const std::string& url) {
    if (origins.empty() || std::any_of(origins.begin(), origins.end(),
                                       [&](const std::string& named) { return same_site(named, url); }))
        return;
    throw error_at(without_query(url),
                   "the site leads here, but detail pages come only from origins that the description names; "
                   "see `origins`",
                   ErrorCode::Forbidden);
}

std::string advice_for(const HttpResponse& response) {
    const int status = response.status;
    const std::optional<Duration> wait = requested_wait(response, system_time());
    if (wait > Duration() && is_transient({}, response))
        return fmt::format("the site asks us to wait {}, so try again then", format_duration(*wait));
    if (is_rate_limited(response)) return "lower `rate`, or try again later";
    if (response.denies_access()) return "check the login, the headers, and that the site allows this";
    if (status == 202) return "the site has not finished the answer, so try again later";
    if (status == 404) return "check the URL; if it means that nothing was found, add empty_status = [404]";
    if (status >= 400 && status < 500)
        return "the site refuses the request; `formsql check` tries the description";
    return "try again later";
}

}  // namespace

struct HttpClient::Attempt {
    RequestGroupPtr group;
    HttpRequest request;
    Reply reply;
    bool obeys_robots;
    int failures = 0;
    int redirects = 0;
};

Error error_at(const std::string& url, const std::string& message, ErrorCode code) {
    const ErrorPosition position{.url = without_credentials(url)};
    return {code, fmt::format("{} : {}", position.url, message), position};
}

Error response_error(const HttpResponse& response) {
    if (response.status == 0) return error_at(response.url, response.failure, ErrorCode::Unreachable);
    return error_at(response.url,
                    fmt::format("status {}; {}{}", response.status, advice_for(response),
                                quotation(excerpt_of(response))),
                    ErrorCode::HttpStatus);
}

HttpClient::HttpClient(EventLoop& event_loop, Channel channel, ClientPolicy policy,
                       std::shared_ptr<ClientState> state)
    : event_loop_(event_loop),
      channel_(std::move(channel)),
      policy_(std::move(policy)),
      state_(std::move(state)) {
    channel_.cookies = state_->cookies;
}

void HttpClient::fetch(const RequestGroupPtr& group, HttpRequest request, Reply reply) {
    group->secrets = &policy_.secrets;
    const bool obeys_robots = policy_.obeys_robots && !request.asks_for_token;
    begin(std::make_shared<Attempt>(Attempt{group, std::move(request), std::move(reply), obeys_robots}));
}

bool HttpClient::trusts(const std::string& url) const {
    return std::any_of(policy_.trusted_urls.begin(), policy_.trusted_urls.end(),
                       [&](const std::string& home) { return same_site(home, url); });
}

void HttpClient::use_token(AccessToken token) {
    policy_.secrets.add_token(token.secret);
    state_->token = std::move(token);
}

void HttpClient::add_policy_headers(HttpRequest& request) const {
    for (const auto& header : policy_.headers) {
        // A request for a token has its own body and its own credentials.
        if (request.asks_for_token &&
            (find_header(request.headers, header.first) || equal_folded(header.first, "Content-Type")))
            continue;
        std::erase_if(request.headers,
                      [&](const auto& given) { return equal_folded(given.first, header.first); });
        request.headers.push_back(header);
    }
    const std::optional<AccessToken>& token = state_->token;
    if (!token || request.asks_for_token) return;
    policy_.secrets.add_token(token->secret);  // Another client may have got it.
    request.headers.emplace_back(token->header_name, token->header_value);
}

/// Adds the policy's headers to a request for a home origin. For any other origin, removes the Referer, and
/// throws if the request may carry a secret.
HttpRequest HttpClient::with_origin_policy(HttpRequest request) const {
    request.cross_origin = !trusts(request.url);
    if (!request.cross_origin) add_policy_headers(request);
    if (!request.cross_origin || request.asks_for_token) return request;
    if (policy_.secrets.occur_in(request.url) || (request.body && policy_.secrets.has_fields())) {
        throw error_at(without_query(request.url),
                       "the site leads here, but secrets go only to origins that the description names",
                       ErrorCode::Forbidden);
    }
    std::erase_if(request.headers, [](const auto& header) { return header.first == "Referer"; });
    return request;
}

void HttpClient::begin(const std::shared_ptr<Attempt>& attempt) {
    if (!attempt->request.asks_for_token && !trusts(attempt->request.url))
        keep_to_origins(attempt->group->only_origins, attempt->request.url);
    keep_to_wait(attempt->request.url);
    if (attempt->obeys_robots && !cleared_by_robots(attempt)) return;
    event_loop_.send(attempt->group, channel_, with_origin_policy(with_validator(attempt->request)),
                     [this, attempt](HttpResponse response) { receive(attempt, std::move(response)); });
}

/// Returns true if robots.txt allows the request, and throws if it does not. If the rules are not loaded yet,
/// returns false and restarts the attempt later.
bool HttpClient::cleared_by_robots(const std::shared_ptr<Attempt>& attempt) {
    const std::string& url = attempt->request.url;
    KnownRobots& known = state_->robots[origin_of(url)];
    if (known.rules) {
        if (known.rules->allow(path_and_query(url))) return true;
        throw error_at(url,
                       "the site's robots.txt disallows this; with the owner's leave, set robots = false",
                       ErrorCode::Forbidden);
    }
    if (known.loading.taken()) {
        event_loop_.after(attempt->group, kPollDelay, [this, attempt] { begin(attempt); });
        return false;
    }
    Reply learn = [this, attempt, &known, token = known.loading.take()](const HttpResponse& response) {
        if (response.status == 0 || response.status >= 500) throw response_error(response);
        known.rules.emplace(response.ok() ? response.body : "");
        begin(attempt);
    };
    begin(std::make_shared<Attempt>(
        Attempt{attempt->group, {resolve_url(url, "/robots.txt").value_or("")}, std::move(learn), false}));
    return false;
}

/// Holds back the source's requests for what is left of a recorded wait, or throws if that is too long.
void HttpClient::keep_to_wait(const std::string& url) {
    const Duration left =
        policy_.waits != nullptr ? policy_.waits->waits_until() - system_time() : Duration();
    if (left > kLongestWait) {
        throw error_at(
            url,
            fmt::format(
                "not sent, since the site's rate limit is used up; it asks us to wait {}, so try again then",
                format_duration(left)),
            ErrorCode::HttpStatus);
    }
    if (left > Duration()) channel_.rate_limiter->pause(left);
}

/// Makes all of the source's requests keep to the wait that a response asks for, and returns it.
std::optional<Duration> HttpClient::record_wait(const HttpResponse& response) {
    const Time now = system_time();
    const std::optional<Duration> wait = requested_wait(response, now);
    if (!wait || *wait == Duration()) return std::nullopt;
    if (response.status == 202) return wait;  // This wait is for one answer only.
    if (*wait <= kLongestWait) channel_.rate_limiter->pause(*wait);
    if (policy_.waits != nullptr) policy_.waits->wait_until(now + *wait);
    return wait;
}

void HttpClient::receive(const std::shared_ptr<Attempt>& attempt, HttpResponse response) {
    if (response.is_withdrawn) return attempt->reply(std::move(response));
    // To withdraw a retry would start the count of failures anew.
    attempt->request.is_outdated = nullptr;
    const std::optional<Duration> wait = record_wait(response);
    if (is_transient(attempt->request, response) && wait <= kLongestWait &&
        attempt->failures++ < policy_.retries) {
        const Duration delay = wait.value_or(back_off(attempt->failures));
        if (is_rate_limited(response)) channel_.rate_limiter->pause(delay);
        return event_loop_.after(attempt->group, delay, [this, attempt] { begin(attempt); });
    }
    const std::optional<std::string> location = find_header(response.headers, "Location");
    if (is_redirect(response.status) && location) return redirect(attempt, response, *location);
    attempt->reply(std::move(response));
}

void HttpClient::redirect(const std::shared_ptr<Attempt>& attempt, const HttpResponse& response,
                          const std::string& location) {
    const std::optional<std::string> target = resolve_url(response.url, location);
    if (!target) throw error_at(response.url, "it redirects to something that is not an http or https URL");
    if (++attempt->redirects > kMaxRedirects) {
        throw error_at(
            response.url,
            fmt::format("more than {} redirects in a row: a loop, or the site wants a login", kMaxRedirects));
    }
    if (attempt->request.asks_for_token && !same_site(response.url, *target)) {
        throw error_at(
            without_query(response.url),
            fmt::format("it redirects to {}, but credentials go only to the origin of `url` under [auth]",
                        origin_of(*target)),
            ErrorCode::Forbidden);
    }
    if (!keeps_body(attempt->request, response.status, *target)) attempt->request.body.reset();
    attempt->request.url = *target;
    begin(attempt);
}

}  // namespace formsql
