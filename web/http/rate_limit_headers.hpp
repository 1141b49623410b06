// Reads how long a response asks its client to wait, from Retry-After, from the RateLimit headers of the
// IETF's drafts, and from the X-RateLimit headers that came before them.
#pragma once

#include <optional>

#include "base/time.hpp"
#include "web/http/message.hpp"

namespace formsql {

/// The time until the site takes another request, if the response states it. A success may do so too, when it
/// has used up the quota. `now` is used only if the response has no Date.
std::optional<Duration> requested_wait(const HttpResponse& response, Time now);

/// Whether the response refuses a request because there were too many. Some APIs say so with status 403.
bool is_rate_limited(const HttpResponse& response);

}  // namespace formsql
