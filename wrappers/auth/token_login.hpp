// TokenLogin, which logs in by asking a URL for a token that each search then carries in a header.
#pragma once

#include "web/client/token_answer.hpp"
#include "wrappers/description/authenticator.hpp"

namespace formsql {

/// How to ask for a token, and how to use it.
struct TokenSpec {
    std::string url;
    bool post = true;
    BodyType body = BodyType::Form;
    Fields fields = {};
    Headers headers = {};  ///< Those of the request for the token.
    TokenLocator locator = {};
    std::string header_name = "Authorization";
    std::string header_template = "Bearer {}";  ///< "{}" stands for the token.
};

class TokenLogin : public Authenticator {
public:
    explicit TokenLogin(TokenSpec spec) : spec_(std::move(spec)) {}

    const std::string& url() const override { return spec_.url; }
    bool uses_token() const override { return true; }
    void log_in(const LoginAttempt& attempt, std::function<void()> done) const override;
    bool is_login_page(const Element& /*document*/) const override { return false; }

    /// The request for a token, with `fields` before those of the description.
    HttpRequest request(Fields fields = {}) const;

    /// Whether the answer has a token.
    bool is_granted(const TokenAnswer& answer) const { return answer.token(spec_.locator).has_value(); }

    /// Gives the answer's token to the attempt's client. Throws if it has none that can be sent.
    void accept(const LoginAttempt& attempt, const TokenAnswer& answer) const;

    /// The error for an answer with no token. `advice` is given if the server has refused the request.
    Error failure(const TokenAnswer& answer, std::string_view advice) const;

private:
    TokenSpec spec_;
};

}  // namespace formsql
