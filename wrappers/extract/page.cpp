#include "wrappers/extract/page.hpp"

#include <algorithm>

#include "web/client/http_client.hpp"
#include "web/html/html_page.hpp"
#include "wrappers/extract/row_builder.hpp"

namespace formsql {
namespace {

class PageReader {
public:
    PageReader(const Description& description, HttpResponse& response)
        : description_(description),
          results_(description.results),
          response_(response),
          document_(results_.format->parse(response)) {}

    void read(Page& page) const {
        const Element* html = document_->html();
        page.asks_for_login =
            description_.login && html != nullptr && description_.login->is_login_page(*html);
        if (page.asks_for_login) return;
        RowBuilder rows(description_);
        const bool is_list = document_->read_rows(description_, rows);
        page.warnings = rows.warnings();
        page.rows = std::move(rows).finish();
        const bool says_empty = page.rows.empty() && results_.empty && find(*results_.empty, false);
        page.total = total(says_empty);
        document_->annotate(page);
        if (page.rows.empty() && !is_list && !says_empty && page.total != 0) throw no_results();
        if (const Locator* next_page = results_.paging ? results_.paging->next_locator() : nullptr)
            page.next_page = find(*next_page, results_.paging->follows_links());
        if (page.next_page && page.next_page->empty()) page.next_page.reset();
    }

private:
    std::optional<std::string> find(const Locator& locator, bool is_link) const {
        return find_in_response(locator, is_link, response_.headers, *document_);
    }

    std::optional<int64_t> total(bool says_empty) const {
        const std::optional<std::string> text = results_.total ? find(*results_.total, false) : std::nullopt;
        if (!text) return std::nullopt;
        if (const std::optional<int64_t> count = read_total(*text); count || says_empty) return count;
        throw source_error("the total is '{}', which is no number; give `total` a pattern", abridged(*text));
    }

    Error no_results() const {
        std::string seen;
        if (const Element* html = document_->html()) {
            const Element* body = html->below("body");
            seen = fmt::format(" It reads: \"{}\".", abridged(body != nullptr ? body->text() : "", 120));
        }
        const std::string sought = results_.rows
                                       ? fmt::format("nothing matches `rows` ({})", results_.rows->select)
                                       : "it has no list with the described columns";
        return source_error(
            "{}, and the page does not say that nothing was found.{} The site may have changed or be asking "
            "for a human; "
            "if this is how it shows no results, set `empty`",
            sought, seen);
    }

    const Description& description_;
    const ResultsSpec& results_;
    const HttpResponse& response_;
    std::unique_ptr<Document> document_;
};

/// Whether the response is the login page. This parses it, so use it only where it is not read as HTML
/// anyway.
bool shows_login_form(const Description& description, HttpResponse response) {
    if (!description.login || !is_html(response)) return false;
    const HtmlPage page(response);
    return description.login->is_login_page(page.document());
}

}  // namespace

Page read_page(const Description& description, HttpResponse response) {
    Page page{.url = response.url, .unchanged = response.status == 304, .validator = validator_of(response)};
    const std::vector<int>& empty = description.results.empty_statuses;
    page.is_empty_by_status = std::find(empty.begin(), empty.end(), response.status) != empty.end();
    if (page.unchanged || response.status == 204 || page.is_empty_by_status) return page;
    response.charset = description.results.charset;
    try {
        if (!response.ok() || !description.results.format->is_html())
            page.asks_for_login = shows_login_form(description, response);
        if (description.login && response.denies_access()) page.asks_for_login = true;
        if (response.ok() && !page.asks_for_login) PageReader(description, response).read(page);
    } catch (const Error& error) {
        throw error_at(page.url, error.what());
    }
    if (!response.ok() && !page.asks_for_login) throw response_error(response);
    return page;
}

}  // namespace formsql
