// Authenticator, the interface to a way of logging in. Queries, `check` and `learn` all log in through it.
// Each way is one file under wrappers/auth/.
#pragma once

#include "web/client/request_budget.hpp"
#include "web/http/message.hpp"

#include <functional>
#include <optional>

namespace formsql {

class HttpClient;
struct Element;

/// What one login leaves for its caller, and for the next login.
struct LoginMemory {
    std::optional<Duration> lifetime;   ///< How long the login lasts, if the site says so.
    bool sends_secret_in_body = false;  ///< Where an OAuth 2 server has taken the client's secret.
    std::string unsaved_refresh_token;  ///< The latest one, if it could not be written to the disk.
};

/// One try at logging in.
struct LoginAttempt {
    HttpClient& client;  ///< The client keeps the cookies or the token that the login gives.
    RequestGroupPtr group;
    bool is_renewal = false;  ///< The client has been logged in before, and may still be.
    /// The response from the authenticator's URL, if the caller already has it.
    std::optional<HttpResponse> login_page = {};
    std::shared_ptr<LoginMemory> memory = std::make_shared<LoginMemory>();
};

/// An authenticator is immutable, and is shared by all statements. The state of a login lives in the client.
class Authenticator {
public:
    virtual ~Authenticator() = default;

    /// Where the login starts.
    virtual const std::string& url() const = 0;

    /// Whether the login gives a token for a header. If so, the origin of url() gets only the requests for
    /// tokens. If not, it is a part of the site, and may be sent its secrets.
    virtual bool uses_token() const { return false; }

    /// Logs in, and then calls `done`. Call it only from a step of the event loop. A refusal fails the
    /// attempt's group with ErrorCode::LoginRefused.
    virtual void log_in(const LoginAttempt& attempt, std::function<void()> done) const = 0;

    /// Whether a page asks for the login, which means that the site has ended the session.
    virtual bool is_login_page(const Element& document) const = 0;
};

}  // namespace formsql
