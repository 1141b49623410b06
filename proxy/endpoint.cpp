#include "proxy/endpoint.hpp"

#include "web/client/http_client.hpp"
#include "web/http/url.hpp"

namespace formsql::sparql {
namespace {

constexpr size_t kMaxAtOnce = 8;

std::string checked_url(const std::string& url) {
    if (std::optional<std::string> resolved = resolve_url("", url)) return *resolved;
    throw usage_error("--sparql must be an http or https URL");
}

}  // namespace

Endpoint::Endpoint(const std::string& url, EventLoop& event_loop, Duration timeout)
    : url_(checked_url(url)),
      event_loop_(event_loop),
      limits_{.rate = 0, .timeout = timeout},
      queue_(kMaxAtOnce) {}

HttpResponse Endpoint::send(const SparqlRequest& request, const std::string& text, bool as_json,
                            RequestBudget& budget) {
    Fields fields{{request.is_update ? "update" : "query", text}};
    std::copy_if(
        request.others.begin(), request.others.end(), std::back_inserter(fields),
        [&](const Field& field) { return !as_json || !has_word("format output results", field.name); });
    HttpRequest http_request{url_, encode_body(fields, BodyType::Form, "UTF-8")};
    if (as_json || !request.accept.empty())
        http_request.headers.emplace_back("Accept", as_json ? kResultTypes.front() : request.accept);
    if (!request.authorization.empty())
        http_request.headers.emplace_back("Authorization", request.authorization);
    const RequestQueue::Place place = queue_.wait_for_turn([&] { budget.watch(budget); });
    // A channel has one cookie jar, and one client's cookies must not reach another.
    Channel channel(limits_, make_local_rate_limiter(limits_));
    HttpResponse response;
    event_loop_.run(budget, [&] {
        event_loop_.send(std::make_shared<RequestGroup>(RequestGroup{budget, "the SPARQL endpoint"}), channel,
                         std::move(http_request),
                         [&](HttpResponse received) { response = std::move(received); });
    });
    if (response.status == 0) throw error_at(without_query(url_), response.failure);
    if (response.status >= 300 && response.status < 400)
        throw error_at(without_query(url_), "the endpoint redirects; give --sparql the URL that it leads to");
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
