// HttpRequest and HttpResponse, the messages that the HTTP client sends and receives, and functions that read
// their headers.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "web/http/fields.hpp"

namespace formsql {

using Headers = std::vector<std::pair<std::string, std::string>>;

/// All values of a header, joined by commas.
std::optional<std::string> find_header(const Headers& headers, std::string_view name);

/// The target of the link with this relation in a Link header (RFC 8288).
std::optional<std::string> link_target(std::string_view header, std::string_view relation);

/// What makes a request conditional. It says something only about the URL that gave it.
struct Validator {
    std::string header;  ///< If-None-Match or If-Modified-Since.
    std::string value;
    uint64_t url_hash;  ///< The URL may hold a secret, so only its stable hash is kept.

    bool is_for(const std::string& url) const;
};

struct HttpRequest {
    std::string url;
    std::optional<Body> body = {};  ///< A request with a body is sent as a POST.
    Headers headers = {};
    /// Whether the description does not name the URL's origin. Such requests use a separate cookie jar.
    bool cross_origin = false;
    bool is_login = false;  ///< Whether it submits credentials.
    /// An HttpClient sends it only with a GET of its URL, which may come after a redirect.
    std::optional<Validator> validator = {};
    /// Such a request brings its own credentials, and is not redirected to another origin.
    bool asks_for_token = false;
    /// Once it has been sent, its response is awaited and delivered even if the statement has failed.
    bool must_finish = false;
    /// It is asked while the request waits for its turn. If it returns true, the request is withdrawn.
    std::function<bool()> is_outdated = {};
};

struct HttpResponse {
    std::string url;
    int status = 0;  ///< The HTTP status; 0 if no complete response arrived.
    Headers headers = {};
    std::string body = {};
    std::string failure = {};        ///< The reason why no complete response arrived.
    bool permanent_failure = false;  ///< Whether a retry would fail in the same way.
    /// The charset that the user says the body has. It overrules what the site declares.
    std::optional<std::string> charset = {};
    bool is_withdrawn = false;  ///< The request was outdated, and was not sent.

    bool ok() const { return status >= 200 && status < 300; }
    /// Whether the status asks for other credentials. A 403 that states a rate limit does not.
    bool denies_access() const;
    std::string content_type() const { return find_header(headers, "Content-Type").value_or(""); }
};

/// The validator with which to ask for `response` again, if it has one.
std::optional<Validator> validator_of(const HttpResponse& response);

}  // namespace formsql
