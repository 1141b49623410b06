#include "frontends/server/cross_origin.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text/regex.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

/// An origin as a browser writes it: in lower case, and with no default port.
std::string serialised_origin(const std::string& given) {
    static const Regex syntax(R"([a-z][-a-z\d+.]*://(?:[-\w.]+|\[[\da-f:]+\])(?::\d+)?)");
    std::string origin = folded(trimmed(given));
    if (origin.ends_with('/')) origin.pop_back();
    if (!syntax.matches_whole(origin))
        throw usage_error(
            "--allow-origin takes origins such as https://app.example or http://localhost:3000, with no path "
            "or wildcard, and not '{}'",
            given);
    if ((origin.starts_with("http:") && origin.ends_with(":80")) ||
        (origin.starts_with("https:") && origin.ends_with(":443")))
        origin.erase(origin.rfind(':'));
    return origin;
}

}  // namespace

bool is_for_proxy(const ServerRequest& request) {
    const std::string path = request.path();
    return path == "/sparql" || path.starts_with("/sparql/");
}

CrossOrigin::CrossOrigin(const std::vector<std::string>& origins) {
    for (const std::string& origin : origins) origins_.push_back(serialised_origin(origin));
}

bool CrossOrigin::allows(const ServerRequest& request) const {
    return std::find(origins_.begin(), origins_.end(), request.header("Origin")) != origins_.end() &&
           is_for_proxy(request);
}

std::optional<ServerResponse> CrossOrigin::preflight(const ServerRequest& request) const {
    if (request.method != "OPTIONS" || !allows(request)) return std::nullopt;
    ServerResponse response{"",
                            204,
                            "",
                            {{"Access-Control-Allow-Methods", "GET, HEAD, POST, PUT, DELETE"},
                             {"Access-Control-Max-Age", "600"}}};
    // The origin is trusted, and the proxy ignores the headers that it does not know.
    if (const std::optional<std::string> wanted =
            find_header(request.headers, "Access-Control-Request-Headers"))
        response.headers.emplace_back("Access-Control-Allow-Headers", *wanted);
    // Chromium may ask this before a public page reaches loopback or a private address.
    if (request.header("Access-Control-Request-Private-Network") == "true")
        response.headers.emplace_back("Access-Control-Allow-Private-Network", "true");
    return response;
}

void CrossOrigin::add_headers(const ServerRequest& request, ServerResponse& response) const {
    if (!origins_.empty() && is_for_proxy(request)) response.headers.emplace_back("Vary", "Origin");
    if (!allows(request)) return;
    std::vector<std::string> names;
    for (const auto& header : response.headers) names.push_back(header.first);
    response.headers.emplace_back("Access-Control-Allow-Origin", request.header("Origin"));
    response.headers.emplace_back("Access-Control-Expose-Headers", join(names, ", "));
}

}  // namespace formsql
