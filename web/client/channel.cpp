#include "web/client/channel.hpp"

#include <algorithm>

namespace formsql {
namespace {

class LocalRateLimiter final : public RateLimiter {
public:
    explicit LocalRateLimiter(const Limits& limits) : rate_(limits.rate), span_(span_with_margin(limits)) {}

    Duration known_wait() const override {
        const bool full = rate_ > 0 && std::ssize(granted_) >= rate_;
        const Instant free = full ? std::max(paused_until_, granted_.front() + span_) : paused_until_;
        return std::max(Duration(), std::chrono::ceil<Duration>(free - std::chrono::steady_clock::now()));
    }

    Duration try_acquire() override {
        if (const Duration wait = known_wait(); wait > Duration()) return wait;
        const Instant now = std::chrono::steady_clock::now();
        while (!granted_.empty() && granted_.front() + span_ <= now) granted_.pop_front();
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

class CombinedRateLimiter final : public RateLimiter {
public:
    explicit CombinedRateLimiter(std::vector<std::shared_ptr<RateLimiter>> limiters)
        : limiters_(std::move(limiters)) {}

    Duration known_wait() const override {
        Duration longest{};
        for (const auto& limiter : limiters_) longest = std::max(longest, limiter->known_wait());
        return longest;
    }

    /// A permit cannot be given back, so none is taken while any limiter is known to refuse.
    Duration try_acquire() override {
        Duration wait = known_wait();
        for (const auto& limiter : limiters_) {
            if (wait == Duration()) wait = limiter->try_acquire();
        }
        return wait;
    }

    void pause(Duration duration) override {
        for (const auto& limiter : limiters_) limiter->pause(duration);
    }

private:
    std::vector<std::shared_ptr<RateLimiter>> limiters_;
};

}  // namespace

Duration span_with_margin(const Limits& limits) {
    return limits.span + std::min<Duration>(limits.span / 40, std::chrono::seconds(1));
}

std::unique_ptr<RateLimiter> make_local_rate_limiter(const Limits& limits) {
    return std::make_unique<LocalRateLimiter>(limits);
}

std::unique_ptr<RateLimiter> combine_rate_limiters(std::vector<std::shared_ptr<RateLimiter>> limiters) {
    return std::make_unique<CombinedRateLimiter>(std::move(limiters));
}

bool Channel::has_free_slot() const {
    return std::all_of(slots.begin(), slots.end(),
                       [](const auto& limit) { return limit->taken < limit->count; });
}

void Channel::take_slot() {
    for (const auto& limit : slots) ++limit->taken;
}

void Channel::release_slot() {
    for (const auto& limit : slots) --limit->taken;
}

}  // namespace formsql
