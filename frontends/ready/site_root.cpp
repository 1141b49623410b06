#include "frontends/ready/site_root.hpp"

#include "base/text/strings.hpp"
#include "web/client/http_client.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

constexpr auto kProbeTimeout = std::chrono::seconds(10);

/// Percent-encodes what would end a TOML string, or begin a {placeholder} or a ${variable}.
std::string as_plain_text(std::string_view url) {
    std::string text;
    for (const char c : url) {
        const bool is_plain = c > ' ' && c < 0x7F && c != '"' && c != '\\' && c != '{' && c != '}';
        text += is_plain ? std::string(1, c) : percent_escape(c);
    }
    return text;
}

std::string whole_url(std::string_view pasted) {
    static const Regex scheme("^[A-Za-z][A-Za-z0-9+.-]*:/");
    const std::string text(trimmed(pasted));
    const bool is_file = text.starts_with('/') || text.starts_with('.');
    std::optional<std::string> url = resolve_url("", scheme.find(text) ? text : "https://" + text);
    if (!url || is_file) throw usage_error("the URL must be like https://example.org/folder");
    return std::move(*url);
}

}  // namespace

PossibleRoots possible_roots(const Kind& kind, std::string_view url) {
    const std::string whole = without_query(whole_url(url));
    const std::string page = without_credentials(whole);
    const size_t path_start = std::min(page.find('/', page.find("//") + 2), page.size());
    for (const RootRule& rule : kind.roots) {
        const std::optional<std::string> kept = rule.path.find(std::string_view(page).substr(path_start));
        if (!kept) continue;
        std::string root = as_plain_text(page.substr(0, path_start) + *kept);
        root.erase(root.find_last_not_of('/') + 1);
        PossibleRoots roots{.urls = {}, .had_credentials = page != whole};
        for (const std::string& folder : rule.folders) roots.urls.push_back(root + folder);
        return roots;
    }
    throw usage_error("the URL lacks a folder; formsql add {} takes {}", kind.name, kind.url);
}

std::optional<std::string> answering_root(const RootProbe& probe, const std::vector<std::string>& roots,
                                          const Warn& trace) {
    Limits limits;
    limits.timeout = kProbeTimeout;
    EventLoop event_loop(trace);
    HttpClient client(event_loop, Channel(limits, make_local_rate_limiter(limits)),
                      {.trusted_urls = roots, .retries = 0});
    RequestBudget budget;
    for (const std::string& root : roots) {
        HttpResponse answer;
        event_loop.run(budget, [&] {
            client.fetch(std::make_shared<RequestGroup>(RequestGroup{budget, "add"}), {root + probe.path},
                         [&](HttpResponse response) { answer = std::move(response); });
        });
        if (answer.ok() && probe.answer.find(answer.body)) return root;
        if (answer.status == 0) break;  // The other roots are on the same host.
    }
    return std::nullopt;
}

}  // namespace formsql
