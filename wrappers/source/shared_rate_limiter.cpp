#include "wrappers/source/shared_rate_limiter.hpp"

namespace formsql {
namespace {

class SharedRateLimiter final : public RateLimiter {
public:
    SharedRateLimiter(Coordinator& coordinator, SourceId site, const Limits& limits)
        : coordinator_(coordinator), site_(site), rate_(limits.rate), span_(span_with_margin(limits)) {}

    Duration known_wait() const override {
        return std::max(Duration(),
                        std::chrono::ceil<Duration>(not_before_ - std::chrono::steady_clock::now()));
    }

    Duration try_acquire() override {
        const Instant now = std::chrono::steady_clock::now();
        if (now >= not_before_) not_before_ = now + coordinator_.try_acquire(site_, rate_, span_);
        return std::chrono::ceil<Duration>(not_before_ - now);
    }

    void pause(Duration duration) override { coordinator_.pause(site_, duration); }

private:
    Coordinator& coordinator_;
    SourceId site_;
    int64_t rate_;
    Duration span_;
    // Until this time no permit is available, so the coordinator need not be asked.
    Instant not_before_;
};

}  // namespace

std::unique_ptr<RateLimiter> make_shared_rate_limiter(Coordinator& coordinator, SourceId site,
                                                      const Limits& limits) {
    return std::make_unique<SharedRateLimiter>(coordinator, site, limits);
}

}  // namespace formsql
