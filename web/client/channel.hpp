// Channel, the state that the requests to one source share: its Limits, its RateLimiter and its cookies.
#pragma once

#include <chrono>
#include <deque>
#include <memory>

#include "base/text/units.hpp"
#include "base/time.hpp"
#include "web/http/message.hpp"

namespace formsql {

/// The limits on the load that formsql puts on one source.
struct Limits {
    int64_t rate = 5;  ///< The most requests in any `span`; 0 for no limit.
    Duration span = std::chrono::seconds(1);
    size_t concurrency = 4;
    Duration timeout = std::chrono::seconds(30);
};

/// Decides when a source may be sent its next request.
class RateLimiter {
public:
    virtual ~RateLimiter() = default;

    /// Takes a permit and returns zero, or returns how long to wait before trying again.
    virtual Duration try_acquire() = 0;

    /// Grants no permit for this long.
    virtual void pause(Duration duration) = 0;
};

/// The window in which the rate is enforced. It is a little longer than `limits.span`, since requests do not
/// all take equally long to arrive.
Duration span_with_margin(const Limits& limits);

/// Returns a sliding-window rate limiter that counts only the requests of this process.
std::unique_ptr<RateLimiter> make_local_rate_limiter(const Limits& limits);

class CookieJar;

/// Not locked. Only an EventLoop and the steps that it runs may use it.
struct Channel {
    Channel(const Limits& given_limits, std::unique_ptr<RateLimiter> limiter)
        : limits(given_limits), rate_limiter(std::move(limiter)) {}

    Limits limits;
    std::unique_ptr<RateLimiter> rate_limiter;
    size_t in_flight = 0;
    std::shared_ptr<CookieJar> cookies;
    std::shared_ptr<CookieJar> cross_origin_cookies;
};

}  // namespace formsql
