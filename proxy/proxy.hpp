#pragma once

#include "base/arguments/arguments.hpp"
#include "mediator/engine/mediator.hpp"
#include "web/server/http_server.hpp"

namespace formsql {

struct ProxyOptions {
    std::string url;  ///< of the endpoint; empty for no proxy
    Duration ttl = std::chrono::hours(1);
    NamedValues inverses = {};                      ///< IRIs of properties
    Duration slow = std::chrono::milliseconds(50);  ///< see SubPatterns
    double impact = 0;                              ///< these two: see Lineage
    int64_t epoch = 10;
    int64_t cap = 0;  ///< the rows at which the endpoint cuts with no sign
};

/// The SPARQL 1.1 Protocol in front of an endpoint, through the mediator's cache. Thread-safe.
class SparqlProxy {
public:
    /// Throws a usage Error for bad options.
    SparqlProxy(Mediator& mediator, const ProxyOptions& options, Duration timeout, const Warn& warn);
    ~SparqlProxy();

    /// For /sparql and what lies below it. `budget` must have a watch, and counts the requests. Failures are
    /// Errors.
    ServerResponse answer(const ServerRequest& request, RequestBudget& budget);

    /// Returns when every answer given so far has been stored.
    void settle();

private:
    class Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace formsql
