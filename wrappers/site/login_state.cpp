#include "wrappers/site/login_state.hpp"

#include "web/client/http_client.hpp"

namespace formsql {
namespace {

// A token is given up a tenth of its lifetime early, but at most this long, so that it does not expire on the
// way.
constexpr Duration kLongestExpiryMargin = std::chrono::seconds(30);

}  // namespace

bool LoginState::is_valid(Time now) const {
    // A token gets one try however short its life, or a slow rate could renew it without end.
    return is_logged_in_ && (now < expires_at_ || !was_used_);
}

void LoginState::log_in(const Authenticator& authenticator, HttpClient& client, const RequestGroupPtr& group,
                        Time now, const std::function<void()>& done) {
    is_logged_in_ = false;
    const auto finish = [&client, group, done] { client.event_loop().after(group, Duration(), done); };
    const auto fail = [this, finish](const Error& error) {
        failure_ = error;
        ++failures_;
        finish();
    };
    // The login has a group of its own, since it also serves the requests of other groups.
    const LoginAttempt attempt{
        .client = client,
        .group = std::make_shared<RequestGroup>(RequestGroup{group->budget, group->source, fail}),
        .is_renewal = session_ > 0,
        .memory = memory_};
    authenticator.log_in(attempt, [this, now, finish] {
        begin_session(now);
        finish();
    });
}

void LoginState::begin_session(Time asked_at) {
    const std::optional<Duration> lifetime = memory_->lifetime;
    expires_at_ =
        lifetime ? asked_at + *lifetime - std::min(*lifetime / 10, kLongestExpiryMargin) : Time::max();
    is_logged_in_ = true;
    was_used_ = has_worked_ = false;
    failure_.reset();
    ++session_;
}

void LoginState::rethrow_failure_after(int64_t known_failures) const {
    if (failure_ && failures_ > known_failures) throw Error(*failure_);
}

void LoginState::observe(int64_t session, bool is_accepted) {
    if (session != session_) return;
    was_used_ = true;
    has_worked_ = has_worked_ || is_accepted;
}

void LoginState::end(int64_t session) {
    if (session == session_) is_logged_in_ = false;
}

}  // namespace formsql
