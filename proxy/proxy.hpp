// SparqlProxy, a caching proxy that serves the SPARQL 1.1 Protocol in front of one endpoint. It keeps results
// in the mediator's cache, and removes those that an update may change. Thread-safe.
#pragma once

#include "base/arguments/arguments.hpp"
#include "mediator/engine/mediator.hpp"
#include "web/server/http_server.hpp"

namespace formsql {

struct ProxyOptions {
    std::string url;              ///< The endpoint's URL; empty for no proxy.
    std::string update_url = {};  ///< The URL that takes updates; empty if it is `url`.
    Duration ttl = std::chrono::hours(1);
    NamedValues inverses = {};  ///< Pairs of IRIs of inverse properties.
    /// The time from which SubPatterns counts a query as slow.
    Duration slow = std::chrono::milliseconds(50);
    double impact = 0;   ///< The threshold of Lineage::Settings.
    int64_t epoch = 10;  ///< The epoch of Lineage::Settings.
    int64_t cap = 0;     ///< The row count at which the endpoint silently truncates answers; 0 if unknown.
};

class SparqlProxy {
public:
    /// Throws a usage Error for bad options.
    SparqlProxy(Mediator& mediator, const ProxyOptions& options, Duration timeout, const Warn& warn);
    ~SparqlProxy();

    /// Answers a request for /sparql or a path below it. `budget` counts the requests sent to the endpoint,
    /// and must have a `watch`. Throws an Error on failure.
    ServerResponse answer(const ServerRequest& request, RequestBudget& budget);

    /// Returns when every answer given so far has been stored.
    void flush();

private:
    class Impl;
    std::unique_ptr<Impl> impl_;
};

}  // namespace formsql
