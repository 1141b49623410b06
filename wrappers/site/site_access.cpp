#include "wrappers/site/site_access.hpp"

#include "base/text/strings.hpp"

namespace formsql {
namespace {

// The name of the metadata entry. It holds a zero and a time in milliseconds, with a space between.
constexpr const char* kWaitRecord = "waits until";

ClientPolicy client_policy_for(const Description& description, WaitRecord& waits) {
    const RequestSpec& request = description.request;
    ClientPolicy client_policy{.trusted_urls = {},
                               .headers = request.headers,
                               .retries = request.retries,
                               .obeys_robots = request.robots,
                               .secrets = description.secrets,
                               .waits = &waits};
    if (!request.url.empty()) client_policy.trusted_urls.push_back(request.url);
    if (request.form) client_policy.trusted_urls.push_back(request.form->url);
    if (description.login) client_policy.trusted_urls.push_back(description.login->url());
    return client_policy;
}

}  // namespace

SiteAccess::SiteAccess(const Description& description, EventLoop& event_loop, Cache* cache,
                       std::unique_ptr<RateLimiter> rate_limiter)
    : cache_(cache),
      id_(description.id),
      client_(event_loop, Channel(description.request.limits, std::move(rate_limiter)),
              client_policy_for(description, *this)) {}

Time SiteAccess::waits_until() {
    if (cache_ == nullptr) return waits_until_;
    const std::string text = cache_->metadata(id_, kWaitRecord).value_or("0 0");
    return Time(std::max<int64_t>(0, parse_integer(split(text, ' ').back()).value_or(0)));
}

void SiteAccess::wait_until(Time time) {
    if (time <= waits_until()) return;
    waits_until_ = time;
    if (cache_ != nullptr) cache_->set_metadata(id_, {{kWaitRecord, fmt::format("0 {}", time.count())}});
}

}  // namespace formsql
