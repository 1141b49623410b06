// Service, the HTTP server of `formsql serve`. It routes requests to SQL, the SPARQL proxy, the metrics and
// the web console.
#pragma once

#include <atomic>

#include "frontends/server/access_control.hpp"
#include "frontends/server/cross_origin.hpp"
#include "frontends/server/sql_routes.hpp"
#include "proxy/proxy.hpp"

namespace formsql {

struct ServeOptions {
    ServerSettings http{.port = 8080, .max_connections = 256};
    std::string token;
    std::vector<std::string> names;         ///< The names that the Host header may have.
    std::vector<std::string> origins = {};  ///< The origins whose pages may use the SPARQL proxy.
    Duration timeout = std::chrono::minutes(1);
    int64_t max_rows = 100'000;
    ProxyOptions sparql;
};

/// It listens from construction to destruction. The destructor gives the requests in progress a few seconds,
/// and answers those that remain with 503.
class Service {
public:
    Service(const EngineOptions& engine, const ServeOptions& options, const Warn& warn);
    ~Service();

    std::string url() const { return server_.url(); }

private:
    ServerResponse answer(const ServerRequest& request);
    void finish(const ServerRequest& request, ServerResponse& response);
    ServerResponse route(const ServerRequest& request);
    ServerResponse through_proxy(ServerRequest request);
    Deadline deadline_from_now() const;

    Duration timeout_;
    std::atomic<Instant> ends_at_ = Instant::max();
    AccessControl access_control_;
    CrossOrigin cross_origin_;
    Mediator mediator_;
    Metrics metrics_;
    SqlRoutes sql_;
    std::unique_ptr<SparqlProxy> proxy_;
    HttpServer server_;  // It is declared last, so that it stops first.
};

}  // namespace formsql
