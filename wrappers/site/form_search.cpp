#include "wrappers/site/form_search.hpp"

#include <algorithm>
#include <unordered_set>

#include "capabilities/forms/sql_text.hpp"
#include "wrappers/site/revalidation.hpp"
#include "wrappers/site/search_fields.hpp"

namespace formsql {
namespace {

using End = SearchResult::End;

constexpr int64_t kMaxEmptyPagesInARow = 20;

int64_t pages_for(int64_t rows, int64_t size) {
    return rows / size + (rows % size != 0 ? 1 : 0);
}

/// A hash of a page's rows, to detect a repeated page. It is 0 if the rows are all equal, since such pages
/// may legitimately repeat.
uint64_t fingerprint(const std::vector<Row>& rows) {
    if (std::adjacent_find(rows.begin(), rows.end(), std::not_equal_to()) == rows.end()) return 0;
    uint64_t hash = 1;
    for (const Row& row : rows) hash = hash * 0x9E3779B97F4A7C15U + ValueHash()(row);
    return hash;
}

/// Runs one search through all of its pages. The callbacks of its pending requests keep it alive.
class Pager : public std::enable_shared_from_this<Pager> {
public:
    Pager(SiteSession& site, RequestGroupPtr group, Search search, std::function<void(SearchResult)> done)
        : site_(site),
          description_(site.description()),
          paging_(description_.results.paging.get()),
          cap_(description_.results.cap.value_or(kUnlimited)),
          group_(std::move(group)),
          search_(std::move(search)),
          fields_(form_fields(description_, search_.terms)),
          done_(std::move(done)) {}

    void start() { request(paging_ != nullptr ? paging_->first() : PageAddress()); }

private:
    void request(PageAddress address) {
        const size_t index = requested_++;
        const std::optional<Validator> validator =
            index < search_.earlier.size() ? search_.earlier[index].validator : std::nullopt;
        site_.fetch_page(
            group_, {fields_, std::move(address), validator},
            [self = shared_from_this(), index](Page page) { self->receive(index, std::move(page)); });
    }

    /// Receives a page. Pages may arrive in any order, but are processed in page order.
    void receive(size_t index, Page page) {
        if (page.unchanged) {
            if (index >= search_.earlier.size() || !search_.earlier[index].validator ||
                !search_.earlier[index].validator->is_for(page.url))
                throw error_at(page.url, "status 304, though we asked for the whole page");
            search_.earlier[index].url = page.url;
            page = std::move(search_.earlier[index]);
        }
        waiting_.emplace(index, std::move(page));
        while (done_ && !waiting_.empty() && std::cmp_equal(waiting_.begin()->first, result_.pages)) {
            Page next = std::move(waiting_.extract(waiting_.begin()).mapped());
            try {
                if (!process(next)) continue;
            } catch (const Error& error) {
                if (error.kind() != ErrorKind::Source) throw;
                throw error_at(next.url, error.what(), error.code());
            }
            const auto done = std::move(done_);
            done_ = nullptr;
            done(std::move(result_));
        }
    }

    /// Checks the next page, adds its rows, and requests more pages if needed. Returns whether the search is
    /// over.
    bool process(Page& page) {
        fill_in_hidden_columns(page.rows);
        check(page);
        revalidation_.add(page);
        result_.warnings.insert(page.warnings.begin(), page.warnings.end());
        const int64_t size = std::ssize(page.rows);
        const bool enough = search_.enough && search_.enough(page.rows);
        std::move(page.rows.begin(), page.rows.end(), std::back_inserter(result_.rows));
        ++result_.pages;
        if (is_capped()) return end(End::Capped);
        if (is_last(page, size)) return complete();
        result_.page_size = std::max(result_.page_size, size);
        const int64_t pages_left = total_ && result_.page_size > 0
                                       ? pages_for(std::min(*total_, cap_) - rows(), result_.page_size)
                                       : 1;
        if (enough || pages_left > search_.max_pages - result_.pages) {
            result_.pages += pages_left;
            result_.pages_known = total_.has_value();
            return end(End::Stopped);
        }
        if (std::cmp_equal(requested_, result_.pages)) request_more(page, pages_left);
        return false;
    }

    int64_t rows() const { return std::ssize(result_.rows); }

    void fill_in_hidden_columns(std::vector<Row>& rows) const {
        for (const Term& term : search_.terms) {
            if (description_.schema[term.column].shown) continue;
            for (Row& row : rows) row[term.column] = term.value;
        }
    }

    void check(const Page& page) {
        if (description_.results.total && !page.total && !total_ && !page.rows.empty()) {
            throw source_error("the page has rows but no total ({}); the layout may have changed",
                               description_.results.total->select);
        }
        if (page.total && total_ && page.total != total_) {
            throw source_error(
                "the total went from {} to {} between pages; the data is changing, so try again", *total_,
                *page.total);
        }
        if (page.is_empty_by_status && !followed_.empty())
            throw source_error("the site links to this page, and then says that it is not there");
        if (page.total) total_ = page.total;
        if (total_ > cap_) site_.counts_past_cap = true;
        if (total_ && rows() + std::ssize(page.rows) > *total_) {
            throw source_error(
                "the site gives {} rows for a total of {}; check `rows`, `total` and the paging",
                rows() + std::ssize(page.rows), *total_);
        }
        const int64_t size = paging_ != nullptr ? paging_->page_size().value_or(kUnlimited) : kUnlimited;
        if (std::ssize(page.rows) > size && page.total != std::ssize(page.rows))
            throw source_error("the page has {} rows, but `size` is {}", page.rows.size(), size);
        if (const uint64_t hash = fingerprint(page.rows); hash != 0 && !fingerprints_.insert(hash).second) {
            throw source_error(
                "page {} repeats an earlier one; the site ignores the paging, or it needs a `total` to stop "
                "at",
                result_.pages + 1);
        }
        empty_pages_ = page.rows.empty() ? empty_pages_ + 1 : 0;
        if (empty_pages_ > kMaxEmptyPagesInARow)
            throw source_error("{} pages in a row have no rows, yet lead on", empty_pages_);
    }

    /// Whether the search has reached the site's cap. A total equal to the cap may itself have been capped.
    bool is_capped() const {
        if (total_ == cap_ && site_.counts_past_cap) return false;
        return rows() >= cap_ || (search_.stops_at_cap && total_ >= cap_);
    }

    bool is_last(const Page& page, int64_t size) const {
        if (paging_ == nullptr || total_ == rows()) return true;
        return paging_->next_locator() != nullptr ? !page.next_page : size < paging_->page_size();
    }

    void request_more(const Page& page, int64_t pages_left) {
        if (result_.pages + pages_left > kMaxPagesPerSearch)
            throw source_error("the search has more than {} pages; narrow it", kMaxPagesPerSearch);
        if (!search_.enough) group_->budget.expect(pages_left, description_.name());
        if (page.next_page) {
            PageAddress address = paging_->page_at(result_.pages, *page.next_page, page.url);
            const bool stays = address.url == page.url && paging_->follows_links() && result_.pages > 1;
            // A cursor may stay the same while the site moves on; if it does not, the rows repeat.
            if (stays || (!address.url.empty() && !followed_.insert(address.url).second))
                throw source_error("the next link leads back to an earlier page");
            return request(std::move(address));
        }
        for (int64_t i = 0; i < (search_.enough ? 1 : pages_left); ++i)
            request(paging_->page_at(result_.pages + i, {}, {}));
    }

    bool complete() {
        if (total_ && rows() < *total_) {
            throw source_error(
                "the pages end after {} of {} rows; check the paging, or set `cap` if the site gives no more",
                rows(), *total_);
        }
        check_keys();
        result_.revalidation = revalidation_.finish(description_);
        return end(End::Complete);
    }

    /// Throws if two rows have the same key. A row that comes twice has displaced another from its page.
    void check_keys() const {
        const Schema& schema = description_.schema;
        if (schema.key().empty()) return;
        std::unordered_set<Row, ValueHash> keys;
        for (const Row& row : result_.rows) {
            Row key = schema.key_of(row);
            if (std::find(key.begin(), key.end(), Value()) != key.end() || keys.insert(std::move(key)).second)
                continue;
            throw source_error(
                "two rows have the same key, one of them {}; `key` is wrong, or the order changed between "
                "pages",
                abridged(describe_row(row, schema), 200));
        }
    }

    bool end(End how) {
        result_.end = how;
        return true;
    }

    SiteSession& site_;
    const Description& description_;
    const Paging* paging_;
    int64_t cap_;
    RequestGroupPtr group_;
    Search search_;
    Fields fields_;
    std::function<void(SearchResult)> done_;
    size_t requested_ = 0;
    std::map<size_t, Page> waiting_;
    std::optional<int64_t> total_;
    std::unordered_set<uint64_t> fingerprints_;
    std::unordered_set<std::string> followed_;
    int64_t empty_pages_ = 0;
    RevalidationWriter revalidation_;
    SearchResult result_;
};

class FormProtocol final : public SearchProtocol {
public:
    Fields fields_for(const Description& description, const std::vector<Term>& terms) const override {
        return form_fields(description, terms);
    }

    void run(SiteSession& site, const RequestGroupPtr& group, Search search,
             std::function<void(SearchResult)> done) const override {
        std::make_shared<Pager>(site, group, std::move(search), std::move(done))->start();
    }
};

}  // namespace

const SearchProtocol& form_protocol() {
    static const FormProtocol protocol;
    return protocol;
}

}  // namespace formsql
