#include "web/client/channel.hpp"

#include <algorithm>

namespace formsql {
namespace {

class LocalRateLimiter final : public RateLimiter {
public:
    explicit LocalRateLimiter(const Limits& limits) : rate_(limits.rate), span_(span_with_margin(limits)) {}

    Duration try_acquire() override {
        const Instant now = std::chrono::steady_clock::now();
        while (!granted_.empty() && granted_.front() + span_ <= now) granted_.pop_front();
        const bool full = rate_ > 0 && std::ssize(granted_) >= rate_;
        const Instant free = std::max(paused_until_, full ? granted_.front() + span_ : now);
        if (free > now) return std::chrono::ceil<Duration>(free - now);
        if (rate_ > 0) granted_.push_back(now);
        return {};
    }

    void pause(Duration duration) override {
        paused_until_ = std::max(paused_until_, std::chrono::steady_clock::now() + duration);
    }

private:
    int64_t rate_;
    Duration span_;
    std::deque<Instant> granted_;
    Instant paused_until_;
};

}  // namespace

Duration span_with_margin(const Limits& limits) {
    return limits.span + std::min<Duration>(limits.span / 40, std::chrono::seconds(1));
}

std::unique_ptr<RateLimiter> make_local_rate_limiter(const Limits& limits) {
    return std::make_unique<LocalRateLimiter>(limits);
}

}  // namespace formsql
