#include "wrappers/auth/oauth2_login.hpp"

#include "base/text/strings.hpp"
#include "web/client/http_client.hpp"
#include "web/client/refresh_token_file.hpp"
#include "web/http/authorization.hpp"
#include "web/http/rate_limit_headers.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

constexpr Duration kLockPollDelay{20};
constexpr Duration kLongestLockWait = std::chrono::minutes(3);

/// Whether an error shows that the server has recognised the client.
bool is_about_the_grant(const TokenAnswer& answer) {
    return has_word("invalid_grant invalid_scope unsupported_grant_type",
                    answer.member("error").value_or(""));
}

/// Servers that want the secret in the other place say so with many errors, and some with status 200.
bool may_want_secret_elsewhere(const TokenAnswer& answer) {
    const HttpResponse& response = answer.response();
    if (is_about_the_grant(answer) || is_rate_limited(response)) return false;
    return has_word("400 401 403 422", std::to_string(response.status)) ||
           (response.ok() && answer.member("error"));
}

}  // namespace

/// One exchange of credentials for a token. The callbacks of its steps keep it alive, and with it the lock on
/// the refresh token.
class OAuth2Login::Exchange : public std::enable_shared_from_this<Exchange> {
public:
    Exchange(const OAuth2Login& login, LoginAttempt attempt, std::function<void()> done)
        : login_(login),
          client_(login.client_),
          attempt_(std::move(attempt)),
          done_(std::move(done)),
          in_body_(client_.sends_secret_in_body.value_or(attempt_.memory->sends_secret_in_body)) {}

    void start() {
        if (!client_.refresh_token) return send();
        if (client_.token_folder.empty())
            throw local_error("there is no folder to keep the refresh token in; set HOME or XDG_STATE_HOME");
        // A new token from the user starts a new series. The scope is left out, since all scopes spend one
        // token.
        refresh_token_ = *client_.refresh_token;
        file_ = std::make_unique<RefreshTokenFile>(
            client_.token_folder, origin_of(login_.url()) + enclosed(client_.id, '"') + refresh_token_);
        send_when_locked();
    }

private:
    void send_when_locked() {
        if (!file_->try_lock()) {
            if (std::chrono::steady_clock::now() - started_ > kLongestLockWait) {
                throw local_error(
                    "another process has been renewing the token in {} for {}; resume it or end it",
                    file_->path(), format_duration(kLongestLockWait));
            }
            return attempt_.client.event_loop().after(
                attempt_.group, kLockPollDelay, [self = shared_from_this()] { self->send_when_locked(); });
        }
        refresh_token_ = file_->read().value_or(refresh_token_);
        file_->reserve();
        if (const std::string unsaved = attempt_.memory->unsaved_refresh_token; !unsaved.empty()) {
            keep(unsaved);
            file_->reserve();
        }
        attempt_.client.secrets().add_token(refresh_token_);
        send();
    }

    HttpRequest request() const {
        Fields fields{{"grant_type", file_ ? "refresh_token" : "client_credentials"}};
        if (file_) fields.push_back({"refresh_token", refresh_token_});
        if (!client_.scope.empty()) fields.push_back({"scope", client_.scope});
        if ((in_body_ || !client_.secret) && !client_.id.empty()) fields.push_back({"client_id", client_.id});
        if (in_body_ && client_.secret) fields.push_back({"client_secret", *client_.secret});
        HttpRequest request = login_.request(std::move(fields));
        if (!in_body_ && client_.secret)
            request.headers.emplace_back("Authorization", client_authorization(client_.id, *client_.secret));
        // The answer may hold the only copy of the next refresh token.
        request.must_finish = file_ != nullptr;
        return request;
    }

    void send() {
        attempt_.client.fetch(attempt_.group, request(), [self = shared_from_this()](HttpResponse response) {
            self->receive(TokenAnswer(std::move(response)));
        });
    }

    void receive(const TokenAnswer& answer) {
        if (const std::optional<std::string> next = answer.member("refresh_token")) {
            attempt_.client.secrets().add_token(*next);
            if (file_ && answer.response().ok() && *next != refresh_token_) keep(*next);
        }
        if (!login_.is_granted(answer)) return retry_or_fail(answer);
        file_.reset();
        login_.accept(attempt_, answer);
        attempt_.memory->sends_secret_in_body = in_body_;
        done_();
    }

    /// If the disk fails, the token stays in memory, and the next login tries to save it.
    void keep(const std::string& token) {
        attempt_.memory->unsaved_refresh_token = refresh_token_ = token;
        file_->save(token);
        attempt_.memory->unsaved_refresh_token.clear();
    }

    void retry_or_fail(const TokenAnswer& answer) {
        const bool may_retry =
            client_.secret && !client_.sends_secret_in_body && may_want_secret_elsewhere(answer);
        if (may_retry && !first_complaint_) {
            first_complaint_ = answer.complaint();
            in_body_ = !in_body_;
            return send();
        }
        const bool is_spent = file_ && answer.member("error") == "invalid_grant";
        const Error error = login_.failure(
            answer, is_spent
                        ? "the refresh token has expired or was revoked, so set `refresh_token` to a new one"
                        : "check the settings under [auth] and their variables");
        // It is not known which of the two ways the server takes, so both of its answers matter.
        if (!may_retry || first_complaint_ == answer.complaint()) throw Error(error);
        throw error.with_message(fmt::format("{}. It was also refused with the client's secret in {}{}",
                                             error.what(), in_body_ ? "a header" : "the body",
                                             first_complaint_.value_or("")));
    }

    const OAuth2Login& login_;
    const OAuth2Client& client_;
    LoginAttempt attempt_;
    std::function<void()> done_;
    bool in_body_;
    Instant started_ = std::chrono::steady_clock::now();
    std::unique_ptr<RefreshTokenFile> file_;  // Null for the client credentials grant.
    std::string refresh_token_;
    std::optional<std::string> first_complaint_;
};

void OAuth2Login::log_in(const LoginAttempt& attempt, std::function<void()> done) const {
    std::make_shared<Exchange>(*this, attempt, std::move(done))->start();
}

std::string client_authorization(const std::string& id, const std::string& secret) {
    return basic_authorization(form_encoded(id), form_encoded(secret));
}

}  // namespace formsql
