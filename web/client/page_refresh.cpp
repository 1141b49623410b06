#include "web/client/page_refresh.hpp"

#include "base/text/regex.hpp"
#include "web/html/html_page.hpp"
#include "web/http/refresh.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

constexpr int kMaxImmediateRefreshes = 10;
constexpr size_t kLongestNotice = 200;
constexpr Duration kTooShortToRead = std::chrono::seconds(1);
// A page that reloads itself at once is polling, and the site needs time to make progress.
constexpr Duration kShortestReloadDelay{250};

bool asks_to_wait(std::string_view text) {
    static const Regex request(R"((?i)please wait|\b(?:just a|one) moment|being (?:prepared|generated))");
    // In a longer text, these are as likely to be a status or a label.
    static const Regex activity(R"((?i)\b(?:searching|processing|loading|redirect|in progress))");
    return request.find(text) || (text.size() <= kLongestNotice && activity.find(text));
}

bool tells_of_failure(std::string_view text) {
    static const Regex failure(
        R"((?i)\b(?:error|failed|invalid|expired|timed out|denied|(?:logged|signed) out|(?:not|nothing) found|)"
        R"(no (?:results?|matches|records))\b)");
    return failure.find(text).has_value();
}

std::optional<PageRefresh> refresh_in_header(const HttpResponse& response) {
    const std::optional<Refresh> refresh =
        parse_refresh(find_header(response.headers, "Refresh").value_or(""));
    if (!refresh) return std::nullopt;
    const std::optional<std::string> url = resolve_url(response.url, refresh->reference);
    return url ? std::optional(PageRefresh{response.url, *url, refresh->delay}) : std::nullopt;
}

std::optional<PageRefresh> refresh_in_meta(const HtmlPage& page) {
    for (const Element& element : page.document().descendants()) {
        if (element.tag != "meta" || !equal_folded(element.attribute_or_empty("http-equiv"), "refresh") ||
            element.above("noscript") != nullptr)
            continue;
        const std::optional<Refresh> refresh = parse_refresh(element.attribute_or_empty("content"));
        if (!refresh) continue;
        const std::optional<std::string> url =
            refresh->reference.empty() ? page.url() : page.resolve(refresh->reference);
        if (url) return PageRefresh{page.url(), *url, refresh->delay};
    }
    return std::nullopt;
}

}  // namespace

bool PageRefresh::is_interim() const {
    return speaks_of_waiting || (to != from && delay <= kTooShortToRead);
}

std::optional<PageRefresh> refresh_of(HttpResponse response) {
    if (!response.ok()) return std::nullopt;
    std::optional<PageRefresh> refresh = refresh_in_header(response);
    if (!is_html(response) || (!refresh && folded(response.body).find("refresh") == std::string::npos))
        return refresh;
    try {
        const HtmlPage page(response);
        if (!refresh) refresh = refresh_in_meta(page);
        if (!refresh) return std::nullopt;
        const std::string text = page.document().text();
        refresh->speaks_of_waiting = asks_to_wait(text);
        refresh->speaks_of_failure = tells_of_failure(text);
    } catch (const Error&) {
        // The caller's own reading of the page reports what is wrong with it.
    }
    return refresh;
}

bool RefreshChain::follow(HttpClient& client, const RequestGroupPtr& group, const PageRefresh& refresh,
                          Arrival arrive) const {
    if (refresh.delay > client.timeout()) return false;
    const Duration delay =
        refresh.to == refresh.from ? std::max(refresh.delay, kShortestReloadDelay) : refresh.delay;
    RefreshChain longer = *this;
    if (refresh.delay == Duration() && ++longer.immediate_ > kMaxImmediateRefreshes) {
        throw error_at(refresh.from,
                       fmt::format("more than {} refreshes in a row: a loop, or the site wants a login",
                                   kMaxImmediateRefreshes));
    }
    longer.waited_ += refresh.delay;
    if (longer.waited_ > client.timeout()) {
        throw error_at(
            refresh.from,
            fmt::format(
                "its refreshes keep us waiting for more than {}; raise `timeout` if the site is that slow",
                format_duration(client.timeout())));
    }
    Reply reply = [arrive = std::move(arrive), longer](HttpResponse response) {
        arrive(std::move(response), longer);
    };
    client.event_loop().after(group, delay, [&client, group, url = refresh.to, reply = std::move(reply)] {
        client.fetch(group, {url}, reply);
    });
    return true;
}

}  // namespace formsql
