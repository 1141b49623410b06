#pragma once

#include <chrono>
#include <deque>
#include <memory>

#include "base/text/units.hpp"
#include "base/time.hpp"
#include "web/http/message.hpp"

namespace formsql {

/// How hard one source may be asked.
struct Limits {
    int64_t rate = 5;  ///< requests in any `span`; 0 for no limit
    Duration span = std::chrono::seconds(1);
    size_t concurrency = 4;
    Duration timeout = std::chrono::seconds(30);
};

/// Decides when a source may be sent its next request.
class RateLimiter {
public:
    virtual ~RateLimiter() = default;

    /// Takes a turn and returns zero, or says how long to wait before asking again.
    virtual Duration try_acquire() = 0;

    /// No turn is given for this long.
    virtual void pause(Duration duration) = 0;
};

/// The span that a rate is kept over: a little longer than stated, since requests do not all take
/// equally long to arrive.
Duration span_with_margin(const Limits& limits);

/// A sliding window kept in this process.
std::unique_ptr<RateLimiter> make_local_rate_limiter(const Limits& limits);

class CookieJar;

/// One source's way to the network: its limits and its cookies. Only a EventLoop touches it.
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
