#pragma once

#include "cache/cache.hpp"
#include "wrappers/description/description.hpp"

namespace formsql {

/// Kept with the other workers where the cache has a team, and else in this process. `cache` may be null.
std::unique_ptr<RateLimiter> make_rate_limiter(const Description& description, Cache* cache);

}  // namespace formsql
