#include "tests/support/http_call.hpp"

#include "web/client/event_loop.hpp"

namespace formsql {

HttpResponse http_call(const std::string& url, const std::optional<std::string>& body,
                       const Headers& headers) {
    const Limits limits{.rate = 0};
    Lane lane(limits, make_local_pace(limits));
    Network network;
    Job job;
    HttpRequest request{url, {}, headers};
    if (body) request.body = Body{"application/x-www-form-urlencoded", *body};
    HttpResponse response;
    network.run(job, [&] {
        network.send(std::make_shared<Task>(Task{job, "test"}), lane, request,
                     [&](HttpResponse own) { response = std::move(own); });
    });
    return response;
}

}  // namespace formsql
