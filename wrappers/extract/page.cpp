#include "wrappers/extract/page.hpp"

#include <algorithm>

#include "web/client/http_client.hpp"
#include "web/html/html_page.hpp"
#include "wrappers/extract/page_reader.hpp"

namespace formsql {
namespace {

constexpr size_t kLongestPlainMessage = 100;

/// Whether the response is the login page. This parses it, so use it only where it is not read as HTML
/// anyway.
bool shows_login_form(const Description& description, HttpResponse response) {
    if (!description.login || !is_html(response)) return false;
    const HtmlPage page(response);
    return description.login->is_login_page(page.document());
}

/// Whether the response is one of the ways in which sites refuse a page after the last.
bool denies_the_page(const HttpResponse& response) {
    if (response.status != 200) return has_word("400 404 410 416 422", std::to_string(response.status));
    const std::string_view text = trimmed(response.body);
    const bool is_plain =
        text.size() < kLongestPlainMessage && text.find_first_of("<{[\n") == std::string::npos;
    return text.empty() || (is_plain && speaks_of_the_end(text));
}

/// Status 206 says that the body is a part. Its Content-Range counts either bytes, or rows as in "0-24/66".
void read_content_range(const Description& description, const HttpResponse& response, Page& page) {
    static const Regex bytes(R"((?i)^bytes\b)");
    static const Regex from_zero(R"([ =]0-(\d+)/)");
    static const Regex length(R"(/\s*(\d+)\s*$)");
    const std::string range = find_header(response.headers, "Content-Range").value_or("");
    const std::optional<int64_t> whole = parse_integer(length.find(range).value_or(""));
    if (bytes.find(range)) {
        if (whole && parse_integer(from_zero.find(range).value_or("")) == *whole - 1) return;
        throw source_error("status 206; the site sent only a part of the page ({})", abridged(range));
    }
    page.truncated = true;
    page.validator.reset();  // The range may change while the body stays the same.
    if (description.request.pattern) return;
    if (!page.total) page.total = whole;
    if (!page.total)
        page.signs.push_back({Sign::Kind::Link, "its status is 206, Partial Content", R"(total = "...")"});
}

}  // namespace

Page read_page(const Description& description, HttpResponse response, const PageExpectation& expected) {
    Page page{.url = response.url, .unchanged = response.status == 304, .validator = validator_of(response)};
    if (description.site_sets_ttl) page.freshness = freshness_of(response.headers, system_time());
    const std::vector<int>& empty = description.results.empty_statuses;
    page.is_empty_by_status = std::find(empty.begin(), empty.end(), response.status) != empty.end();
    if (page.unchanged || response.status == 204 || page.is_empty_by_status) return page;
    const bool is_answer = response.ok() && response.status != 202;
    response.charset = description.results.charset;
    try {
        if (!is_answer || !description.results.format->is_html())
            page.asks_for_login = shows_login_form(description, response);
        if (description.login && response.denies_access()) page.asks_for_login = true;
        page.is_past_the_end = expected.may_be_past_the_end && denies_the_page(response);
        if (page.asks_for_login || page.is_past_the_end) return page;
        if (is_answer) read_body(description, response, expected, page);
        if (response.status == 206) read_content_range(description, response, page);
    } catch (const Error& error) {
        throw error_at(page.url, error.what());
    }
    if (!is_answer) throw response_error(response);
    return page;
}

}  // namespace formsql
