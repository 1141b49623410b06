#include "web/client/trace.hpp"

#include "base/text/strings.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxBodyShown = 500;

/// The fields of a search are in the body of a POST, so that is shown too.
std::string shown_body(const HttpRequest& request, const Secrets& secrets) {
    if (!request.body || request.is_login || request.body->content_type.starts_with("multipart/")) return "";
    // The ampersand makes the first field look like those of a URL.
    return " " + abridged(squeezed(secrets.hide("&" + request.body->bytes).substr(1)), kMaxBodyShown);
}

}  // namespace

std::string trace_line(const RequestGroup& group, const HttpRequest& request, const HttpResponse& response,
                       Duration elapsed) {
    const Secrets none;
    const Secrets& secrets = group.secrets != nullptr ? *group.secrets : none;
    const std::string outcome =
        response.status == 0 ? secrets.hide(response.failure)
                             : fmt::format("{}, {}", response.status, format_size(std::ssize(response.body)));
    return fmt::format("{}: {} {}{} -> {}, {} ms", group.source, request.body ? "POST" : "GET",
                       secrets.hide(without_credentials(request.url)), shown_body(request, secrets), outcome,
                       elapsed.count());
}

}  // namespace formsql
