#pragma once

#include <atomic>

#include "proxy/protocol.hpp"
#include "web/client/event_loop.hpp"

namespace formsql::sparql {

/// The store behind the proxy. Thread-safe.
class Endpoint {
public:
    /// Throws a usage Error unless `url` is http or https.
    Endpoint(const std::string& url, EventLoop& event_loop, Duration timeout);

    const std::string& url() const { return url_; }
    Duration timeout() const { return limits_.timeout; }

    /// Always as a form, which every store takes. With `as_json` the client's wishes for a format are left
    /// out. It is not tried again. Throws a source Error if no answer comes, or a redirection.
    HttpResponse send(const Ask& ask, const std::string& text, bool as_json, RequestBudget& budget);

private:
    std::string url_;
    EventLoop& event_loop_;
    Limits limits_;
    Channel channel_;
};

/// With those of the endpoint's headers that say something of the answer.
ServerResponse relayed(HttpResponse response);

}  // namespace formsql::sparql
