// TokenAnswer, the response of a URL that gives out tokens. It reads OAuth 2 (RFC 6749, section 5) and the
// looser ways of other APIs: JSON, form encoding, plain text or a header.
#pragma once

#include "base/text/regex.hpp"
#include "base/text/units.hpp"
#include "web/formats/json.hpp"
#include "web/http/message.hpp"

namespace formsql {

/// Where a token is in an answer. If nothing is set, it is `access_token`, `token`, or else the whole body.
struct TokenLocator {
    std::string select = {};  ///< As the user wrote it.
    std::string header = {};
    std::vector<std::string> steps = {};  ///< Those of a JSON Pointer.
    std::optional<Regex> pattern = {};    ///< It is applied to what is selected, or else to the body.
};

class TokenAnswer {
public:
    explicit TokenAnswer(HttpResponse response);

    const HttpResponse& response() const { return response_; }

    /// The text or number in a member of the answer. It is nothing if that is absent or empty.
    std::optional<std::string> member(const std::string& name) const { return at({name}); }

    /// The token, which may still have characters that a header cannot take. A failure has none.
    std::optional<std::string> token(const TokenLocator& locator) const;

    /// What `expires_in` says, if that is a positive number of seconds.
    std::optional<Duration> lifetime() const;

    /// What the answer says of its failure. A success that lacks the token may have it in another place, so
    /// only its messages and the names of its members are given.
    std::string complaint() const;

private:
    std::optional<std::string> at(const std::vector<std::string>& steps) const;
    std::optional<std::string> unlocated_token() const;

    HttpResponse response_;
    std::optional<JsonText> json_;
    Fields form_;
};

}  // namespace formsql
