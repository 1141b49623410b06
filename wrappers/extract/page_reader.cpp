#include "wrappers/extract/page_reader.hpp"

#include <algorithm>

#include "web/client/excerpt.hpp"
#include "wrappers/extract/detail_links.hpp"
#include "wrappers/extract/row_builder.hpp"
#include "wrappers/extract/signs/data_signs.hpp"
#include "wrappers/extract/signs/pager_link.hpp"
#include "wrappers/extract/signs/row_failure.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxSignatureBytes = 120;

/// A locator that gives the whole text of its first match that has any. In JSON it also gives "false".
Locator for_any_text(Locator locator) {
    static const Regex any("(?s)(.+)");
    if (!locator.pattern) locator.pattern = any;
    return locator;
}

Locator without_pattern(Locator locator) {
    locator.pattern.reset();
    return locator;
}

bool speaks_of_a_limit(std::string_view message) {
    static const Regex limit(
        R"((?i)quota|(?:rate|query).limit|limit (?:exceeded|reached)|too many|try again later|unavailable|captcha|)"
        R"(are you (?:a )?(?:human|robot)|access denied)");
    return limit.find(message).has_value();
}

bool speaks_of_trouble(std::string_view message) {
    static const Regex trouble(
        R"((?i)\b(?:error|sorry|wrong|busy|down|maintenance|not found|no longer|expired|blocked|forbidden|)"
        R"(verif\w+|human|robot|please|later|(?:sign|log).?in|javascript)\b)");
    return speaks_of_a_limit(message) || trouble.find(message);
}

bool share_a_word(const std::string& a, const std::string& b) {
    const std::string ours = folded(a);
    const std::vector<std::string_view> words = split(ours, ' ');
    return a == b || std::any_of(words.begin(), words.end(), [theirs = folded(b)](std::string_view word) {
               return word.size() > 2 && has_word(theirs, word);
           });
}

class PageReader {
public:
    PageReader(const Description& description, HttpResponse& response, const PageExpectation& expected)
        : description_(description),
          results_(description.results),
          expected_(expected),
          head_(head_of(response)),
          document_(results_.format->parse(response)),
          envelope_(read_envelope()) {}

    void read(Page& page) {
        const Element* html = document_->html();
        page.asks_for_login =
            description_.login && html != nullptr && description_.login->is_login_page(*html);
        if (page.asks_for_login) return;
        if (results_.paging && results_.empty) page.matches_empty = find_unusual(*results_.empty).has_value();
        // Past the end, a site may say that it found nothing and show suggestions in place of the rows.
        page.is_past_the_end = expected_.may_be_past_the_end && page.matches_empty &&
                               !expected_.matches_empty && plain_html() != nullptr;
        if (page.is_past_the_end) return;
        const bool is_list = read_rows(page);
        const std::optional<std::string> empty = page.rows.empty() ? find(results_.empty) : std::nullopt;
        if (empty) page.missing_rows.reset();
        // A site may report "nothing found" as an error, but a failure may also come with a count of 0.
        if (!empty || has_word("0 [] {}", *empty)) refuse_failure(page);
        if (page.is_past_the_end) return;
        page.total = count(results_.total, "total", empty.has_value());
        page.page_count = count(results_.pages, "pages", empty.has_value());
        document_->annotate(page);
        fix_detail_links(description_, html, page);
        read_way_onward(page);
        if (!empty && may_be_a_detail_page_of_nulls()) return doubt_detail_page(page);
        if (page.length() == 0 && !empty && page.total != 0 && page.page_count != 0 &&
            !has_no_rows_rightly(page, is_list))
            throw no_results(is_list);
    }

private:
    /// The HTML, unless there is JSON in it or around it, which then says more about the rows.
    const Element* plain_html() const { return document_->json() == nullptr ? document_->html() : nullptr; }

    std::vector<EnvelopeMember> read_envelope() const {
        const Locator rows = results_.rows.value_or(Locator{});
        if (results_.is_one_row && !rows.path) return {};  // Nothing is around the row.
        // In XML, what is beside the rows of the first item belongs to that item.
        return document_->envelope(results_.items && document_->json() == nullptr ? *results_.items : rows);
    }

    std::optional<std::string> find(const std::optional<Locator>& locator, bool is_link = false) const {
        return locator ? find_in_response(*locator, is_link, head_.headers, *document_) : std::nullopt;
    }

    /// Finds what only an unusual page has. On a page of results, the way to it may lead into the rows.
    std::optional<std::string> find_unusual(const Locator& locator) const {
        try {
            return find(locator);
        } catch (const Error&) {
            return std::nullopt;
        }
    }

    /// Returns whether the structure alone shows a list of results.
    bool read_rows(Page& page) {
        // What stands in the place of a missing row may have some of its columns, such as a title.
        if (results_.is_one_row && results_.empty && find_unusual(*results_.empty)) return false;
        try {
            RowBuilder rows(description_);
            const bool is_list = document_->read_rows(description_, rows);
            envelope_.insert(envelope_.end(), rows.envelope().begin(), rows.envelope().end());
            has_row_without_columns_ = results_.is_one_row && rows.found_no_column();
            if (has_row_without_columns_) rows.clear();
            std::move(rows).finish(page);
            if (results_.is_one_row && page.rows.size() > 1)
                throw source_error("`row` matches {} elements; narrow it, or use `rows`", page.rows.size());
            return is_list && !results_.is_one_row;
        } catch (const Error&) {
            // The site's own explanation is worth more than the cell that it has spoilt.
            if (const std::optional<std::string> message = failure(page, true)) throw failure_error(*message);
            throw;
        }
    }

    std::optional<std::string> usual_failure(const Page& page, bool has_rows) const {
        std::optional<std::string> message = failure_in(envelope_, has_rows);
        if (message || !results_.is_one_row) return message;
        return failure_in_row(description_, *document_, page.rows.empty() ? nullptr : &page.rows.front());
    }

    std::optional<std::string> failure(const Page& page, bool has_rows) const {
        if (!results_.error) return results_.looks_for_errors ? usual_failure(page, has_rows) : std::nullopt;
        const std::optional<std::string> text = find_unusual(for_any_text(*results_.error));
        if (!text || means_no(*text)) return std::nullopt;
        return excerpt_of(HttpResponse{.url = head_.url, .body = *text});
    }

    const char* place_of_keys() const { return description_.request.detail ? " under [detail.COLUMN]" : ""; }

    Error failure_error(const std::string& message) const {
        const std::string advice = fmt::format(
            ". If that means that nothing was found, set `empty`{0}; if it is no failure, set error = "
            "false{0}",
            place_of_keys());
        return source_error("the page reports a failure{}{}", quotation(abridged(message, 400)),
                            results_.error ? "" : advice);
    }

    void refuse_failure(Page& page) const {
        const std::optional<std::string> message = failure(page, !page.rows.empty());
        if (!message) return;
        page.is_past_the_end =
            expected_.may_be_past_the_end && page.length() == 0 && speaks_of_the_end(*message);
        if (!page.is_past_the_end) throw failure_error(*message);
    }

    std::optional<int64_t> count(const std::optional<Locator>& locator, std::string_view key,
                                 bool says_empty) const {
        const std::optional<std::string> text = find(locator);
        if (!text) return std::nullopt;
        if (const std::optional<int64_t> number = read_total(*text); number || says_empty) return number;
        throw source_error("`{0}` finds '{1}', which is no number; give `{0}` a pattern", key,
                           abridged(*text));
    }

    static std::string cursor_of_last_row(const Paging& paging, const Page& page) {
        if (!page.cursors.back().empty()) return page.cursors.back();
        throw source_error(
            "the last {} has no value for the cursor {}; give `cursor` a `select` in place of `column`",
            page.items.empty() ? "row" : "item", paging.cursor_column());
    }

    void read_next_page(const Paging& paging, Page& page) const {
        const Locator* locator = paging.next_locator();
        if (!page.cursors.empty()) page.next_page = cursor_of_last_row(paging, page);
        if (locator == nullptr) return;
        if (paging.follows_links() && locator->header.empty())
            page.next_request = document_->submission(*locator);
        page.next_page = page.next_request ? page.next_request->url : find(*locator, paging.follows_links());
        if (page.next_page && !paging.leads_on(*page.next_page)) page.next_page.reset();
        if (paging.follows_links()) return;
        page.cursors = document_->cursors(*locator, results_.rows.value_or(Locator{}));
        if (std::ssize(page.cursors) != page.length()) page.cursors.clear();
    }

    void read_way_onward(Page& page) const {
        const Paging* paging = results_.paging.get();
        if (paging != nullptr) read_next_page(*paging, page);
        if (paging != nullptr) page.signature = abridged(signature(), kMaxSignatureBytes);
        if (results_.more) page.more = says_more(*results_.more);
        if (!results_.looks_for_more || page.more == true) return;
        page.signs = signs(page.next_page || page.more.has_value());
        page.says_last =
            std::erase_if(page.signs, [](const Sign& sign) { return sign.kind == Sign::Kind::End; }) > 0;
    }

    std::optional<bool> says_more(const Locator& locator) const {
        // A pattern with no group is a test, which lets `more` read a flag that is false while pages follow.
        const bool is_test = locator.pattern && !locator.pattern->has_group();
        if (const std::optional<std::string> text = find(for_any_text(locator)))
            return is_test || !means_no(*text);
        if (is_test && !locator.select.empty() && !document_->finds_elements(locator))
            return find(for_any_text(without_pattern(locator))) ? std::optional(false) : std::nullopt;
        if (!find(locator)) return std::nullopt;
        return document_->finds_elements(locator);  // An element with no text, such as an icon, is present.
    }

    /// A link is no sign if the description has found the way onward, or that there is none.
    std::vector<Sign> signs(bool ignores_links) const {
        const bool is_unpaged = results_.paging == nullptr;
        std::vector<Sign> all = signs_in(head_.headers);
        for (Sign& sign : signs_in(envelope_, is_unpaged)) all.push_back(std::move(sign));
        if (ignores_links) {
            std::erase_if(all, [](const Sign& sign) { return sign.kind == Sign::Kind::Link; });
        } else if (const Element* html = document_->html(); html != nullptr && !results_.is_one_row) {
            // On the page of one record, "Next" leads to another record.
            if (std::optional<Sign> link = pager_link_in(*html, head_.url, is_unpaged))
                all.push_back(std::move(*link));
            if (std::optional<Sign> count =
                    is_unpaged && !results_.total ? row_count_in(*html) : std::nullopt)
                all.push_back(std::move(*count));
        }
        return all;
    }

    std::string signature() const {
        if (const Element* html = plain_html()) {
            const Element* title = html->below("title");
            return title != nullptr ? title->text() : "";
        }
        if (!results_.empty || results_.empty->select.empty()) return "";
        return find_unusual(without_pattern(*results_.empty)).value_or("");
    }

    bool names_the_row() const { return results_.rows && results_.rows->path; }

    /// A detail page may have few columns, and a site may leave out each that has no value.
    bool may_be_a_detail_page_of_nulls() const {
        const std::vector<Column>& columns = description_.schema.columns();
        const auto needs_a_value = [](const Column& column) {
            return column.is_listed() && !column.nullable;
        };
        if (!description_.request.detail || !has_row_without_columns_ ||
            std::any_of(columns.begin(), columns.end(), needs_a_value))
            return false;
        if (names_the_row()) return true;
        return document_->json() != nullptr ? message_in(*document_->json()).empty()
                                            : !speaks_of_trouble(excerpt());
    }

    void doubt_detail_page(Page& page) const {
        if (names_the_row()) return;
        page.freshness.may_store = false;
        page.warnings.emplace_back(
            "a detail page has none of its columns, so they are NULL and it is not cached; check their "
            "`select`, or "
            "set `row` under [detail.COLUMN] to something that every such page has");
    }

    /// Whether a page with no rows, which does not say that nothing was found, is a page of results even so.
    bool has_no_rows_rightly(const Page& page, bool is_list) const {
        const bool leads_on = page.next_page || page.more == true;
        if (is_list && (!results_.empty || leads_on || page.signature == expected_.signature)) return true;
        if (!expected_.may_be_past_the_end || is_list) return false;
        if (const Element* html = document_->html(); html != nullptr && speaks_of_a_limit(excerpt_of(*html)))
            return false;
        // A page without the embedded document has nothing in common with the first.
        if (plain_html() != nullptr)
            return speaks_of_the_end(page.signature) ||
                   (!document_->lacks_embedded() &&
                    share_a_word(page.signature, expected_.signature.value_or("")));
        const std::string message = document_->json() != nullptr ? message_in(*document_->json()) : excerpt();
        if (speaks_of_the_end(message)) return true;
        // Where rows are selected, a document without any still has other text.
        const bool has_other_text = document_->json() == nullptr && results_.format->of_rows().needs_rows();
        return page.signature == expected_.signature && (message.empty() || has_other_text);
    }

    std::string excerpt() const {
        if (const Element* html = plain_html()) return excerpt_of(*html);
        return document_->json() != nullptr ? excerpt_of(*document_->json()) : excerpt_of(head_);
    }

    Error no_results(bool is_list) const {
        std::string sought = "it has no list with the described columns";
        if (results_.rows) sought = fmt::format("nothing matches `rows` ({})", results_.rows->select);
        if (results_.is_one_row)
            sought = names_the_row() ? "`row` finds nothing that has any of the columns"
                                     : "the page has none of the columns";
        if (document_->lacks_embedded()) sought = "nothing matches `embedded`";
        if (is_list) sought = "the list is empty";
        return source_error(
            "{}, and the page does not say that nothing was found. The site may have changed or be asking "
            "for a human; if this is how it shows no results, {} `empty`{}{}",
            sought, results_.empty ? "correct" : "set", place_of_keys(), quotation(excerpt()));
    }

    const Description& description_;
    const ResultsSpec& results_;
    const PageExpectation& expected_;
    const HttpResponse head_;  // Parsing consumes the body, so this comes before the document.
    std::unique_ptr<Document> document_;
    std::vector<EnvelopeMember> envelope_;
    bool has_row_without_columns_ = false;
};

}  // namespace

bool speaks_of_the_end(std::string_view message) {
    static const Regex end(
        R"((?i)out of (?:range|bounds)|(?:invalid|no such) (?:page|offset)|page (?:was )?not found|last page|)"
        R"(\bno (?:more|results?|records?|data|items|rows|matches)\b|\bnothing\b)");
    return end.find(replace_all(message, "_", " ")) && !speaks_of_a_limit(message);
}

void read_body(const Description& description, HttpResponse& response, const PageExpectation& expected,
               Page& page) {
    PageReader(description, response, expected).read(page);
}

}  // namespace formsql
