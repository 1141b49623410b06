#include "web/client/channel.hpp"

#include <algorithm>

namespace formsql {
namespace {

class LocalPace final : public Pace {
public:
    explicit LocalPace(const Limits& limits) : rate_(limits.rate), span_(span_with_margin(limits)) {}

    Duration take_turn() override {
        const Instant now = std::chrono::steady_clock::now();
        while (!turns_.empty() && turns_.front() + span_ <= now) turns_.pop_front();
        const bool full = rate_ > 0 && std::ssize(turns_) >= rate_;
        const Instant free = std::max(paused_until_, full ? turns_.front() + span_ : now);
        if (free > now) return std::chrono::ceil<Duration>(free - now);
        if (rate_ > 0) turns_.push_back(now);
        return {};
    }

    void pause(Duration duration) override {
        paused_until_ = std::max(paused_until_, std::chrono::steady_clock::now() + duration);
    }

private:
    int64_t rate_;
    Duration span_;
    std::deque<Instant> turns_;
    Instant paused_until_;
};

}  // namespace

Duration span_with_margin(const Limits& limits) {
    return limits.span + std::min<Duration>(limits.span / 40, std::chrono::seconds(1));
}

std::unique_ptr<Pace> make_local_pace(const Limits& limits) {
    return std::make_unique<LocalPace>(limits);
}

}  // namespace formsql
