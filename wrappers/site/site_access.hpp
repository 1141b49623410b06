// SiteAccess, the way into a site: the HTTP client with its cookies and limits, the state of the login, and
// the waits that the site has asked for. Several SiteSessions may use one.
#pragma once

#include "cache/cache.hpp"
#include "web/client/http_client.hpp"
#include "wrappers/description/description.hpp"
#include "wrappers/site/login_state.hpp"

namespace formsql {

/// What the sources that are one user of one site share.
struct SiteState {
    SourceId id = 0;     ///< The site's waits are kept in the cache under this.
    Time waits_until{};  ///< It is used only if there is no cache.
    std::shared_ptr<ClientState> client = std::make_shared<ClientState>();
    LoginState login;
};

/// The URLs whose origins may be sent a description's headers, cookies and token.
std::vector<std::string> trusted_urls_of(const Description& description);

/// Not locked. Use it only in steps of the event loop, unless a method says otherwise.
class SiteAccess final : private WaitRecord {
public:
    /// `cache` keeps the waits for other processes. It may be null.
    SiteAccess(const Description& description, EventLoop& event_loop, Cache* cache, Clock clock,
               Channel channel, std::shared_ptr<SiteState> state);
    SiteAccess(const SiteAccess&) = delete;
    SiteAccess& operator=(const SiteAccess&) = delete;

    HttpClient& client() { return client_; }
    LoginState& login() { return state_->login; }
    Time now() const { return clock_(); }

    /// Whether the description names the origin of `url`, which may then be sent its headers, cookies and
    /// token. Thread-safe.
    bool names_origin_of(const std::string& url) const { return client_.trusts(url); }

private:
    Time waits_until() override;
    void wait_until(Time time) override;

    Cache* cache_;
    Clock clock_;
    std::shared_ptr<SiteState> state_;
    HttpClient client_;
};

}  // namespace formsql
