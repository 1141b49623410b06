#include "wrappers/source/shared_rate_limiter.hpp"

#include "web/http/url.hpp"

namespace formsql {
namespace {

class SharedRateLimiter final : public RateLimiter {
public:
    SharedRateLimiter(Coordinator& coordinator, SourceId site, const Limits& limits)
        : coordinator_(coordinator), site_(site), rate_(limits.rate), span_(span_with_margin(limits)) {}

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

std::unique_ptr<RateLimiter> make_rate_limiter(const Description& description, Cache* cache) {
    const RequestSpec& request = description.request;
    if (cache == nullptr || cache->coordinator() == nullptr) return make_local_rate_limiter(request.limits);
    // The limit is keyed by name and origin, because workers with other logins, or with another revision of
    // the description, load the same site.
    const std::string origin =
        origin_of(request.url.empty() && request.form ? request.form->url : request.url);
    return std::make_unique<SharedRateLimiter>(*cache->coordinator(),
                                               make_source_id(description.name(), origin), request.limits);
}

}  // namespace formsql
