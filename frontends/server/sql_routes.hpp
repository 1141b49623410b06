// SqlRoutes, the server's handlers for /query, /explain and the console's list of sources. They are
// thread-safe, and throw an Error on failure.
#pragma once

#include "frontends/server/metrics.hpp"
#include "mediator/engine/session_pool.hpp"
#include "web/server/http_server.hpp"

namespace formsql {

/// A check that throws to stop a request, once it has taken too long or the server is shutting down.
using Deadline = std::function<void()>;

class SqlRoutes {
public:
    SqlRoutes(Mediator& mediator, const EngineOptions& options, int64_t max_rows, Metrics& metrics,
              Warn warn);

    ServerResponse query(const ServerRequest& request, const Deadline& deadline);
    ServerResponse explain(const ServerRequest& request, const Deadline& deadline);
    ServerResponse sources();

private:
    SessionPool::Loan borrow();

    Mediator& mediator_;
    QueryOptions query_options_;
    int64_t max_rows_;
    Metrics& metrics_;
    Warn warn_;
    SessionPool sessions_;
};

}  // namespace formsql
