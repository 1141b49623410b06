#include "proxy/endpoint.hpp"

#include "web/client/http_client.hpp"
#include "web/http/url.hpp"

namespace formsql::sparql {
namespace {

constexpr size_t kMaxAtOnce = 8;

std::string checked_url(const std::string& url, std::string_view option) {
    if (std::optional<std::string> resolved = resolve_url("", url)) return *resolved;
    throw usage_error("{} must be an http or https URL", option);
}

HttpRequest http_request_for(const std::string& url, const SparqlRequest& request, const std::string& text,
                             bool as_json) {
    Fields fields{{request.is_update ? "update" : "query", text}};
    std::copy_if(
        request.others.begin(), request.others.end(), std::back_inserter(fields),
        [&](const Field& field) { return !as_json || !has_word("format output results", field.name); });
    HttpRequest http_request{url, encode_body(fields, BodyType::Form, "UTF-8")};
    if (as_json || !request.accept.empty())
        http_request.headers.emplace_back("Accept", as_json ? kResultTypes.front() : request.accept);
    if (!request.authorization.empty())
        http_request.headers.emplace_back("Authorization", request.authorization);
    return http_request;
}

}  // namespace

Endpoint::Endpoint(const std::string& url, const std::string& update_url, EventLoop& event_loop,
                   Duration timeout)
    : url_(checked_url(url, "--sparql")),
      update_url_(update_url.empty() ? "" : checked_url(update_url, "--sparql-update")),
      event_loop_(event_loop),
      limits_{.rate = 0, .timeout = timeout},
      queue_(kMaxAtOnce) {}

HttpResponse Endpoint::send(const SparqlRequest& request, const std::string& text, bool as_json,
                            RequestBudget& budget) {
    const bool has_own_url = request.is_update && !update_url_.empty();
    const std::string& url = has_own_url ? update_url_ : url_;
    const RequestQueue::Place place = queue_.wait_for_turn([&] { budget.watch(budget); });
    // A channel has one cookie jar, and one client's cookies must not reach another.
    Channel channel(limits_, make_local_rate_limiter(limits_));
    HttpResponse response;
    event_loop_.run(budget, [&] {
        event_loop_.send(std::make_shared<RequestGroup>(RequestGroup{budget, "the SPARQL endpoint"}), channel,
                         http_request_for(url, request, text, as_json),
                         [&](HttpResponse received) { response = std::move(received); });
    });
    const std::string shown = without_credentials(without_query(url));
    if (response.status == 0) throw error_at(shown, response.failure);
    if (response.status >= 300 && response.status < 400)
        throw error_at(shown, fmt::format("the endpoint redirects; give {} the URL that it leads to",
                                          has_own_url ? "--sparql-update" : "--sparql"));
    return response;
}

ServerResponse relayed(HttpResponse response) {
    ServerResponse result{std::move(response.body), response.status, response.content_type()};
    for (auto& [name, value] : response.headers) {
        if (folded(name).starts_with("x-sparql-") || folded(name).starts_with("x-sql-") ||
            has_word("cache-status retry-after www-authenticate", folded(name)))
            result.headers.emplace_back(std::move(name), std::move(value));
    }
    return result;
}

}  // namespace formsql::sparql
