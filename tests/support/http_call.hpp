// http_call is a blocking HTTP client for tests that talk to a server.

#pragma once

#include "web/http/message.hpp"

namespace formsql {

/// Sends a GET, or a POST if there is a body. The status is 0 if no answer comes.
HttpResponse http_call(const std::string& url, const std::optional<std::string>& body = {},
                       const Headers& headers = {});

}  // namespace formsql
