// Makes the rate limiter of a source. Workers that share a cache also share the limit, so that together they
// keep to the site's rate.
#pragma once

#include "cache/cache.hpp"
#include "wrappers/description/description.hpp"

namespace formsql {

/// Returns a limiter that is shared with other workers if the cache has a Coordinator, and otherwise one that
/// is local to this process. `cache` may be null.
std::unique_ptr<RateLimiter> make_rate_limiter(const Description& description, Cache* cache);

}  // namespace formsql
