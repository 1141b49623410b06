#pragma once

#include "frontends/server/metrics.hpp"
#include "mediator/engine/session_pool.hpp"
#include "web/server/http_server.hpp"

namespace formsql {

/// Throws to stop a request that has taken too long, or that the server's end cuts short.
using Deadline = std::function<void()>;

/// /query and /explain, and the sources for the console. Thread-safe; failures are Errors.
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
