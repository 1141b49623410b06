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

/// One try at logging in.
struct LoginAttempt {
    HttpClient& client;  ///< The client keeps the cookies that the login sets.
    RequestGroupPtr group;
    bool is_renewal = false;  ///< The client has been logged in before, and may still be.
    /// The response from the authenticator's URL, if the caller already has it.
    std::optional<HttpResponse> login_page = {};
};

/// An authenticator is immutable, and is shared by all statements. The state of a login lives in the client.
class Authenticator {
public:
    virtual ~Authenticator() = default;

    /// Where the login starts. The origin of this URL may be sent secrets.
    virtual const std::string& url() const = 0;

    /// Logs in, and then calls `done`. Call it only from a step of the event loop. A refusal fails the
    /// attempt's group with ErrorCode::LoginRefused.
    virtual void log_in(const LoginAttempt& attempt, std::function<void()> done) const = 0;

    /// Whether a page asks for the login, which means that the site has ended the session.
    virtual bool is_login_page(const Element& document) const = 0;
};

}  // namespace formsql
