#pragma once

#include "web/server/http_server.hpp"

namespace formsql {

/// A name or an address that only this machine can reach.
bool is_loopback(const std::string& host);

/// "HOST:PORT", "[::1]:PORT" or "PORT", into `settings`. Throws a usage Error.
void read_address(const std::string& text, ServerSettings& settings);

/// Keeps out other people, and the pages of other sites in the user's own browser.
class AccessControl {
public:
    /// `names` are those of the server besides its addresses. Throws a usage Error unless there is a token
    /// or `listening_on` is loopback.
    AccessControl(const std::string& listening_on, std::vector<std::string> names, std::string token);

    /// The refusal, if any. What `is_public` shows no data, so it needs no token and may be linked to.
    std::optional<ServerResponse> refusal(const ServerRequest& request, bool is_public) const;

    bool wants_token() const { return !token_.empty(); }

private:
    bool is_own_host(const std::string& header) const;
    bool has_token(const ServerRequest& request) const;

    bool is_exposed_;
    std::vector<std::string> names_;
    std::string token_;
};

}  // namespace formsql
