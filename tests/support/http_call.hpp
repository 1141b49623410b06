#pragma once

#include "web/http/message.hpp"

namespace formsql {

/// A GET, or with a body a POST. The status is 0 if no answer comes.
HttpResponse http_call(const std::string& url, const std::optional<std::string>& body = {},
                       const Headers& headers = {});

}  // namespace formsql
