// The line that --trace prints for each request.
#pragma once

#include "web/client/request_budget.hpp"
#include "web/http/message.hpp"

namespace formsql {

/// Describes a request and its outcome, without the secrets of its group.
std::string trace_line(const RequestGroup& group, const HttpRequest& request, const HttpResponse& response,
                       Duration elapsed);

}  // namespace formsql
