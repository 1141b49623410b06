// AccessPool, which gives each source its SiteAccess. Sources that extend one file share that file's limits.
// They also share cookies, the login and the site's waits, if they are the same user to the same origins.
#pragma once

#include <map>

#include "wrappers/site/site_access.hpp"

namespace formsql {

/// What all wrappers share.
struct Services {
    Cache* cache;  ///< Null with --cache off.
    EventLoop& event_loop;
    Clock clock;
};

/// Not locked. The accesses that it makes may outlive it.
class AccessPool {
public:
    explicit AccessPool(Services services) : services_(std::move(services)) {}

    std::shared_ptr<SiteAccess> access_for(const Description& description);

private:
    Channel channel_for(const Description& description);

    Services services_;
    std::map<std::string, std::shared_ptr<RateLimiter>> rate_limiters_;
    std::map<std::string, std::shared_ptr<Slots>> slots_;
    std::map<std::string, std::shared_ptr<SiteState>> states_;
};

}  // namespace formsql
