#include "wrappers/site/site_access.hpp"

#include "base/text/strings.hpp"

namespace formsql {
namespace {

// The name of the metadata entry. It holds a zero and a time in milliseconds, with a space between.
constexpr const char* kWaitRecord = "waits until";

ClientPolicy client_policy_for(const Description& description, WaitRecord& waits) {
    const RequestSpec& request = description.request;
    return {.trusted_urls = trusted_urls_of(description),
            .headers = request.headers,
            .retries = request.retries,
            .obeys_robots = request.robots,
            .secrets = description.secrets,
            .waits = &waits};
}

}  // namespace

std::vector<std::string> trusted_urls_of(const Description& description) {
    std::vector<std::string> urls;
    if (!description.request.url.empty()) urls.push_back(description.request.url);
    if (description.request.form) urls.push_back(description.request.form->url);
    if (description.login && !description.login->uses_token()) urls.push_back(description.login->url());
    return urls;
}

SiteAccess::SiteAccess(const Description& description, EventLoop& event_loop, Cache* cache, Clock clock,
                       Channel channel, std::shared_ptr<SiteState> state)
    : cache_(cache),
      clock_(std::move(clock)),
      state_(std::move(state)),
      client_(event_loop, std::move(channel), client_policy_for(description, *this), state_->client) {}

Time SiteAccess::waits_until() {
    if (cache_ == nullptr) return state_->waits_until;
    const std::string text = cache_->metadata(state_->id, kWaitRecord).value_or("0 0");
    return Time(std::max<int64_t>(0, parse_integer(split(text, ' ').back()).value_or(0)));
}

void SiteAccess::wait_until(Time time) {
    if (time <= waits_until()) return;
    state_->waits_until = time;
    if (cache_ != nullptr)
        cache_->set_metadata(state_->id, {{kWaitRecord, fmt::format("0 {}", time.count())}});
}

}  // namespace formsql
