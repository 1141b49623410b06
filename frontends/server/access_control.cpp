#include "frontends/server/access_control.hpp"

#include <arpa/inet.h>

#include <algorithm>

#include "base/error.hpp"

#include "base/text/strings.hpp"
#include "base/text/units.hpp"

namespace formsql {
namespace {

constexpr int64_t kLastPort = 65535;

bool is_address(int family, const std::string& host) {
    in6_addr ignored{};
    return inet_pton(family, host.c_str(), &ignored) == 1;
}

/// Splits an address into its host, without brackets, and its port, which may be empty.
std::pair<std::string, std::string> host_and_port(std::string_view text) {
    const size_t colon = text.ends_with(']') ? std::string_view::npos : text.rfind(':');
    std::string_view host = text.substr(0, colon);
    if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
    return {folded(host), std::string(colon == std::string_view::npos ? "" : text.substr(colon + 1))};
}

}  // namespace

bool is_loopback(const std::string& host) {
    return host == "localhost" || host == "::1" || (host.starts_with("127.") && is_address(AF_INET, host));
}

void read_address(const std::string& text, ServerSettings& settings) {
    const auto [host, port] = host_and_port(parse_integer(text) ? "127.0.0.1:" + text : text);
    const int64_t number = parse_integer(port).value_or(-1);
    if (host.empty() || number < 0 || number > kLastPort)
        throw usage_error("--listen must be like 127.0.0.1:8080, [::1]:8080 or 8080, and not '{}'", text);
    settings.host = host;
    settings.port = static_cast<int>(number);
}

AccessControl::AccessControl(const std::string& listening_on, std::vector<std::string> names,
                             std::string token)
    : is_exposed_(!is_loopback(listening_on)), names_(std::move(names)), token_(std::move(token)) {
    if (is_exposed_ && token_.empty())
        throw usage_error("other machines can reach {}, so it needs a token; set FORMSQL_TOKEN or --token",
                          listening_on);
    names_.push_back(listening_on);
}

/// Guards against DNS rebinding: another site can point its name at this machine, but its pages cannot have
/// this machine's address as their host.
bool AccessControl::is_allowed_host(const std::string& header) const {
    const std::string host = host_and_port(header).first;
    return is_loopback(host) || (is_exposed_ && (is_address(AF_INET, host) || is_address(AF_INET6, host))) ||
           std::any_of(names_.begin(), names_.end(),
                       [&](const std::string& name) { return equal_folded(name, host); });
}

/// The comparison takes the same time however much of the token is right.
bool AccessControl::has_token(const ServerRequest& request) const {
    constexpr std::string_view kScheme = "bearer ";
    const std::string header = request.header("Authorization");
    const std::string_view given =
        folded(header).starts_with(kScheme) ? trimmed(std::string_view(header).substr(kScheme.size())) : "";
    size_t differences = given.size() ^ token_.size();
    for (size_t i = 0; i < given.size(); ++i) differences += given[i] != token_[i % token_.size()] ? 1U : 0U;
    return differences == 0;
}

std::optional<ServerResponse> AccessControl::refusal(const ServerRequest& request, bool is_public,
                                                     bool is_origin_named) const {
    const std::string host = request.header("Host");
    if (!is_allowed_host(host))
        return error_response(
            403, fmt::format("the Host '{}' is not this server's; --allow-host adds a name", abridged(host)));
    const std::optional<std::string> origin = find_header(request.headers, "Origin");
    // A browser sends no Origin when a page loads a URL as an image or a frame.
    const bool is_embedded = !is_public && has_word("cross-site same-site", request.header("Sec-Fetch-Site"));
    const bool is_foreign =
        origin && !equal_folded(*origin, "http://" + host) && !equal_folded(*origin, "https://" + host);
    if ((is_embedded || is_foreign) && !is_origin_named)
        return error_response(
            403, "pages of another origin may not use this server; --allow-origin opens /sparql to one");
    if (is_public || token_.empty() || has_token(request)) return std::nullopt;
    ServerResponse response =
        error_response(401, "send the server's token, as `Authorization: Bearer TOKEN`");
    response.headers.emplace_back("WWW-Authenticate", "Bearer");
    return response;
}

}  // namespace formsql
