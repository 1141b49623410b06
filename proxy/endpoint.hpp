// Endpoint, the SPARQL store behind the proxy, to which it forwards queries and updates. Thread-safe.
#pragma once

#include "proxy/protocol.hpp"
#include "proxy/request_queue.hpp"
#include "web/client/event_loop.hpp"

namespace formsql::sparql {

class Endpoint {
public:
    /// Updates go to `update_url`, or to `url` if that is empty. Throws a usage Error unless they are http or
    /// https.
    Endpoint(const std::string& url, const std::string& update_url, EventLoop& event_loop, Duration timeout);

    const std::string& url() const { return url_; }
    Duration timeout() const { return limits_.timeout; }

    /// Sends `text` as a form POST, which every store accepts, and never retries. With `as_json`, it asks for
    /// JSON whatever format the client wants. Throws a source Error on no response or a redirect.
    HttpResponse send(const SparqlRequest& request, const std::string& text, bool as_json,
                      RequestBudget& budget);

private:
    std::string url_;
    std::string update_url_;  // It is empty if updates go to url_.
    EventLoop& event_loop_;
    Limits limits_;
    RequestQueue queue_;
};

/// Converts the endpoint's response for the client, and keeps only the headers that describe the answer.
ServerResponse relayed(HttpResponse response);

}  // namespace formsql::sparql
