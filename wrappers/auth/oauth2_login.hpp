// OAuth2Login, which gets a token by the client credentials grant or the refresh token grant of RFC 6749.
#pragma once

#include "wrappers/auth/token_login.hpp"

namespace formsql {

struct OAuth2Client {
    std::string id;
    std::optional<std::string> secret = {};  ///< A public client has none.
    std::string scope = {};
    std::optional<std::string> refresh_token = {};  ///< The first of its series, as the user gave it.
    /// Whether the id and the secret go in the body, and not in a header. If it is not set, both are tried.
    std::optional<bool> sends_secret_in_body = {};
    /// Where the refresh tokens that follow are kept. It is empty if the user has no such folder.
    std::string token_folder = {};
};

class OAuth2Login final : public TokenLogin {
public:
    OAuth2Login(TokenSpec spec, OAuth2Client client)
        : TokenLogin(std::move(spec)), client_(std::move(client)) {}

    void log_in(const LoginAttempt& attempt, std::function<void()> done) const override;

private:
    class Exchange;

    OAuth2Client client_;
};

/// The Authorization header with which a client identifies itself (RFC 6749, section 2.3.1).
std::string client_authorization(const std::string& id, const std::string& secret);

}  // namespace formsql
