#include "tests/support/http_call.hpp"

#include "web/client/event_loop.hpp"

namespace formsql {

HttpResponse http_call(const std::string& url, const std::optional<std::string>& body,
                       const Headers& headers) {
    const Limits limits{.rate = 0};
    Channel channel(limits, make_local_rate_limiter(limits));
    EventLoop event_loop;
    RequestBudget budget;
    HttpRequest request{url, {}, headers};
    if (body) request.body = Body{"application/x-www-form-urlencoded", *body};
    HttpResponse response;
    event_loop.run(budget, [&] {
        event_loop.send(std::make_shared<RequestGroup>(RequestGroup{budget, "test"}), channel, request,
                        [&](HttpResponse received) { response = std::move(received); });
    });
    return response;
}

}  // namespace formsql
