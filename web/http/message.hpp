#pragma once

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

struct HttpRequest {
    std::string url;
    std::optional<Body> body = {};  ///< makes it a POST
    Headers headers = {};
    bool cross_origin = false;  ///< to an origin that the description does not name: it gets other cookies
};

struct HttpResponse {
    std::string url;
    int status = 0;  ///< 0 if no whole response came
    Headers headers = {};
    std::string body = {};
    std::string failure = {};        ///< why none came
    bool permanent_failure = false;  ///< trying again would fail the same way

    bool ok() const { return status >= 200 && status < 300; }
    bool denies_access() const { return status == 401 || status == 403; }
    std::string content_type() const { return find_header(headers, "Content-Type").value_or(""); }
};

}  // namespace formsql
