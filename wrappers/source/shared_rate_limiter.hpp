// The rate limiter of workers that share a cache, so that together they keep to the site's rate.
#pragma once

#include "cache/cache.hpp"
#include "web/client/channel.hpp"

namespace formsql {

/// Returns a limiter that counts the requests of all workers that give the same `site`.
std::unique_ptr<RateLimiter> make_shared_rate_limiter(Coordinator& coordinator, SourceId site,
                                                      const Limits& limits);

}  // namespace formsql
