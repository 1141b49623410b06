// AccessControl, which decides who may use `formsql serve`. It checks the bearer token against other people,
// and the Host and Origin headers against other sites' pages in the user's browser.
#pragma once

#include "web/server/http_server.hpp"

namespace formsql {

/// Whether `host` is a name or an address that only this machine can reach.
bool is_loopback(const std::string& host);

/// Parses "HOST:PORT", "[::1]:PORT" or "PORT" into `settings`. Throws a usage Error for anything else.
void read_address(const std::string& text, ServerSettings& settings);

class AccessControl {
public:
    /// `names` are the host names that clients may use besides the server's addresses. Throws a usage Error
    /// unless there is a token or `listening_on` is loopback.
    AccessControl(const std::string& listening_on, std::vector<std::string> names, std::string token);

    /// Returns the response that refuses the request, or nothing if it is allowed. A public route shows no
    /// data, so it needs no token and other sites may link to it. `is_origin_named` waives only the check of
    /// the origin.
    std::optional<ServerResponse> refusal(const ServerRequest& request, bool is_public,
                                          bool is_origin_named = false) const;

    bool wants_token() const { return !token_.empty(); }

private:
    bool is_allowed_host(const std::string& header) const;
    bool has_token(const ServerRequest& request) const;

    bool is_exposed_;
    std::vector<std::string> names_;
    std::string token_;
};

}  // namespace formsql
