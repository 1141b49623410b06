// PageRefresh, a page's request that another be loaded after a delay, and RefreshChain, which follows such
// requests within bounds. Many pages that have one are worth reading as they are, so the caller decides.
#pragma once

#include "web/client/http_client.hpp"

namespace formsql {

struct PageRefresh {
    std::string from;
    std::string to;
    Duration delay;
    bool speaks_of_waiting = false;
    /// Such a page may lead to the start page of its site, whose rows would pass for results.
    bool speaks_of_failure = false;

    /// Whether the page is there only to lead on: it says so, or leaves no time to read it.
    bool is_interim() const;
};

/// The refresh that a successful response asks for, by its header or by a <meta> outside <noscript>.
std::optional<PageRefresh> refresh_of(HttpResponse response);

/// The refreshes that lead to one page.
class RefreshChain {
public:
    /// Receives the next response, and the chain that has led to it.
    using Arrival = std::function<void(HttpResponse, RefreshChain)>;

    /// Waits for the refresh's delay and loads its URL, as `client` would that of a redirect. Returns false,
    /// and does nothing, if the delay is longer than the client's timeout. Throws a source Error if the chain
    /// has become too long.
    bool follow(HttpClient& client, const RequestGroupPtr& group, const PageRefresh& refresh,
                Arrival arrive) const;

private:
    int immediate_ = 0;  // The number of those that had no delay.
    Duration waited_{};
};

}  // namespace formsql
