// Channel, the state that the requests to one source share: its limits and its cookies. Each of these may
// also be shared with other channels.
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

    /// How long it is at least until a permit is free. It takes none, and asks no other process.
    virtual Duration known_wait() const = 0;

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

/// Returns a limiter that grants a permit only when all of `limiters` do. It asks them in their order.
std::unique_ptr<RateLimiter> combine_rate_limiters(std::vector<std::shared_ptr<RateLimiter>> limiters);

/// A limit on the requests that are in progress at once.
struct Slots {
    size_t count;
    size_t taken = 0;
};

class CookieJar;

/// Each jar is made when it is first needed.
struct Cookies {
    std::shared_ptr<CookieJar> home;
    std::shared_ptr<CookieJar> cross_origin;
};

/// Not locked. Only an EventLoop and the steps that it runs may use it.
struct Channel {
    Channel(const Limits& limits, std::unique_ptr<RateLimiter> limiter)
        : timeout(limits.timeout),
          rate_limiter(std::move(limiter)),
          slots{std::make_shared<Slots>(Slots{limits.concurrency})} {}

    bool has_free_slot() const;
    void take_slot();
    void release_slot();

    Duration timeout;
    std::unique_ptr<RateLimiter> rate_limiter;
    std::vector<std::shared_ptr<Slots>> slots;  ///< A request takes one of each.
    std::shared_ptr<Cookies> cookies = std::make_shared<Cookies>();
};

}  // namespace formsql
