// LoginState, whether one user is logged in to a site, and the lock that makes one login serve all the
// requests that need it. Not locked. Use it only in steps of the event loop.
#pragma once

#include "web/client/step_lock.hpp"
#include "wrappers/description/authenticator.hpp"

namespace formsql {

class LoginState {
public:
    /// Whether the last login is still good, as far as is known.
    bool is_valid(Time now) const;

    /// The number of logins so far, which names the present session.
    int64_t session() const { return session_; }
    /// The number of logins that have failed so far.
    int64_t failures() const { return failures_; }
    /// Whether the site has accepted a request of the present session.
    bool has_worked() const { return has_worked_; }

    /// Logs in, and calls `done` in a step of `group`, also after a failure. The caller holds `lock`.
    void log_in(const Authenticator& authenticator, HttpClient& client, const RequestGroupPtr& group,
                Time now, const std::function<void()>& done);

    /// Throws the error of the last login if there have been more than `known_failures`. So the requests that
    /// have waited for a login do not each try the same credentials again.
    void rethrow_failure_after(int64_t known_failures) const;

    /// Records the site's response to a search that was sent in `session`.
    void observe(int64_t session, bool is_accepted);
    /// Records that the site has ended `session`, which may be over already.
    void end(int64_t session);

    /// Held while logging in or reloading a form, and after a refusal until the retried page has arrived.
    StepLock lock;
    /// Each search in flight holds a copy, so the use count tells whether there are any.
    const std::shared_ptr<const bool> in_flight = std::make_shared<const bool>();

private:
    void begin_session(Time asked_at);

    std::shared_ptr<LoginMemory> memory_ = std::make_shared<LoginMemory>();
    bool is_logged_in_ = false;
    bool was_used_ = false;
    bool has_worked_ = false;
    Time expires_at_ = Time::max();
    int64_t session_ = 0;
    int64_t failures_ = 0;
    std::optional<Error> failure_;
};

}  // namespace formsql
