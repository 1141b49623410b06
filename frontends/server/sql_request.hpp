// SqlRequest, the parsed body of a request to the server's /query or /explain.
#pragma once

#include "mediator/engine/session.hpp"

namespace formsql {

struct SqlRequest {
    std::string sql;
    Parameters parameters = {};
    bool wants_origins = false;
};

/// Parses plain SQL, or {"sql": ..., "params": [...] or {...}, "portions": true}. Throws a usage Error.
SqlRequest read_sql_request(const std::string& body);

}  // namespace formsql
