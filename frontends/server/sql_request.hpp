#pragma once

#include "mediator/engine/session.hpp"

namespace formsql {

/// The body of a request to /query or /explain.
struct SqlRequest {
    std::string sql;
    Parameters parameters = {};
    bool wants_origins = false;
};

/// SQL as it is, or {"sql": ..., "params": [...] or {...}, "portions": true}. Throws a usage Error.
SqlRequest read_sql_request(const std::string& body);

}  // namespace formsql
