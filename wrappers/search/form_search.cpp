#include "wrappers/search/form_search.hpp"

#include <algorithm>

#include "wrappers/search/completeness.hpp"
#include "wrappers/search/cursor_overlap.hpp"
#include "wrappers/search/lone_cursor.hpp"
#include "wrappers/search/loop_guard.hpp"
#include "wrappers/search/revalidation.hpp"
#include "wrappers/search/running_groups.hpp"
#include "wrappers/site/search_fields.hpp"

namespace formsql {
namespace {

using End = SearchResult::End;

int64_t pages_for(int64_t rows, int64_t size) {
    return rows / size + (rows % size != 0 ? 1 : 0);
}

/// Whether the terms name whole keys, and `rows` has a row for each, so that no other can be wanted.
bool has_every_key(const Schema& schema, const std::vector<Term>& terms, const std::vector<Row>& rows) {
    std::map<size_t, std::set<Value>> asked;
    for (const Term& term : terms) {
        if ((term.op == Operator::Equal || term.op == Operator::In) && !schema[term.column].ignore_case)
            asked[term.column].insert(term.value);
    }
    size_t keys = 1;
    for (const size_t column : schema.key()) keys = std::min(keys * asked[column].size(), rows.size() + 1);
    const auto is_asked = [&](const Row& row) {
        return std::all_of(schema.key().begin(), schema.key().end(),
                           [&](size_t column) { return asked[column].contains(row[column]); });
    };
    return !schema.key().empty() && keys > 0 &&
           std::cmp_equal(std::count_if(rows.begin(), rows.end(), is_asked), keys);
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
          done_(std::move(done)),
          groups_(description_.schema),
          overlap_(description_),
          tally_(description_),
          completeness_(description_.results, tally_, search_.trusts_exact) {}

    void start() { request(paging_ != nullptr ? paging_->first() : PageAddress()); }

private:
    void request(const PageAddress& address) {
        const size_t index = addresses_.size();
        addresses_.push_back(address);
        const std::optional<Validator> validator =
            index < search_.earlier.size() ? search_.earlier[index].validator : std::nullopt;
        // A link promises its page, unless `more` is what decides.
        expected_.may_be_past_the_end =
            completeness_.next_is_extra() && (!paging_->follows_links() || description_.results.more);
        site_.fetch_page(group_, {fields_, as_sent(address), validator, expected_},
                         [self = shared_from_this(), index, address](Page page) {
                             self->receive(index, address, std::move(page));
                         });
    }

    PageAddress as_sent(const PageAddress& address) const {
        if (address.fields.empty() || paging_->fields_kept() == nullptr) return address;
        return lone_cursor_address(description_, fields_, address.fields, *paging_->fields_kept());
    }

    /// Receives a page. Pages may arrive in any order, but are processed in page order.
    void receive(size_t index, const PageAddress& address, Page page) {
        const bool is_wanted = index < addresses_.size() && addresses_[index] == address &&
                               std::cmp_greater_equal(index, result_.pages);
        if (!is_wanted) return;
        waiting_.emplace(index,
                         page.unchanged ? confirmed_page(search_.earlier, index, page) : std::move(page));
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

    /// Adds the next page, and requests more if they are needed. Returns whether the search is over.
    bool process(Page& page) {
        PageCircumstances circumstances{.address = addresses_[static_cast<size_t>(result_.pages)]};
        // A page past the end is often an error page, whose headers say nothing about the rows.
        if (!page.is_past_the_end) result_.freshness.limit_to(page.freshness);
        // An empty list may come as one item that holds nothing.
        if (expected_.may_be_past_the_end && page.length() == 1 && page.rows.size() == 1 &&
            page.rows.front() == Row(description_.schema.size()))
            page = {.url = page.url};
        fill_in_hidden_columns(page.rows);
        circumstances.is_repeat = is_repeat(page);
        if (circumstances.is_repeat) page = {.url = page.url};
        groups_.run_into(page);
        if (overlap_.drop_from(page)) revalidation_.give_up();
        const bool enough = search_.enough && search_.enough(page.rows);
        take(page);
        if (is_capped()) return end(End::Capped);
        if (relies_on_page_size()) add_what_is_known_of_size(circumstances);
        if (const std::optional<Evidence> evidence = completeness_.judge(page, circumstances))
            return may_be_capped_in_rows() ? end(End::Capped) : complete(*evidence);

        if (!completeness_.next_is_extra())
            result_.page_size = std::max(result_.page_size, tally_.lengths().back());
        const int64_t left = pages_left();
        // An extra request most likely ends the search, which is worth going one page over the limit.
        if (enough || left - (completeness_.next_is_extra() ? 1 : 0) > search_.max_pages - result_.pages) {
            result_.pages += left;
            result_.pages_known = tally_.total() || tally_.page_count();
            return end(End::Stopped);
        }
        request_more(page, left);
        return false;
    }

    bool is_repeat(const Page& page) const {
        if (completeness_.next_is_extra()) return tally_.is_repeat(groups_.as_if_repeated(page));
        return has_pressed_button_ && tally_.is_last_page_again(groups_.as_if_repeated(page));
    }

    void fill_in_hidden_columns(std::vector<Row>& rows) const {
        for (const Term& term : search_.terms) {
            if (description_.schema[term.column].shown) continue;
            for (Row& row : rows) row[term.column] = term.value;
        }
    }

    void take(Page& page) {
        if (page.length() > 0 && result_.pages > 0) note_page_that_was_not_last(tally_.lengths().back());
        if (result_.pages == 0)
            expected_ = {.signature = page.signature, .matches_empty = page.matches_empty};
        if (page.next_page) result_.keys_found.insert(paging_->key());
        if (page.page_count) result_.keys_found.insert("pages");
        if (page.more) result_.keys_found.insert("more");
        revalidation_.add(description_, page);
        tally_.add(page);
        result_.warnings.insert(page.warnings.begin(), page.warnings.end());
        ++result_.pages;
        if (tally_.total() > cap_) site_.counts_past_cap = true;
    }

    void note_page_that_was_not_last(int64_t length) {
        result_.page_size = std::max(result_.page_size, length);
        if (length == 0 || !paging_->page_size() || length >= paging_->page_size()->rows) return;
        result_.short_page = length;
        if (relies_on_page_size()) site_.memory().observe_page_limit(length);
    }

    bool relies_on_page_size() const {
        return paging_ != nullptr && paging_->page_size() && !tally_.total() && !description_.results.more &&
               !(paging_->page_size()->is_exact && search_.trusts_exact);
    }

    void add_what_is_known_of_size(PageCircumstances& circumstances) {
        const int64_t length = std::min(tally_.lengths().back(), paging_->page_size()->rows);
        if (length == 0) return;
        if (length > longest_page_) site_.memory().observe_page(length);
        longest_page_ = std::max(longest_page_, length);
        if (length == paging_->page_size()->rows) return;
        circumstances.longest_page =
            std::max(longest_page_, site_.memory().longest_page(search_.trusts_memory_since));
        circumstances.has_every_key = has_every_key(description_.schema, search_.terms, tally_.rows());
    }

    /// Whether the search has reached the site's cap. A total equal to the cap may itself have been capped.
    bool is_capped() const {
        if (tally_.total() == cap_ && site_.counts_past_cap) return false;
        return tally_.position().rows >= cap_ || (search_.stops_at_cap && tally_.total() >= cap_);
    }

    /// Whether the search has ended at the cap, if that counts nested rows and not the items around them.
    bool may_be_capped_in_rows() const {
        return tally_.may_count_rows() && !tally_.total() && std::ssize(tally_.rows()) == cap_;
    }

    /// The pages that are known to follow; at least 1.
    int64_t pages_left() const {
        int64_t left = tally_.page_count() ? *tally_.page_count() - result_.pages : kUnlimited;
        if (tally_.total() && result_.page_size > 0)
            left = std::min(
                left, pages_for(std::min(*tally_.total(), cap_) - tally_.position().rows, result_.page_size));
        return left == kUnlimited ? 1 : std::max<int64_t>(1, left);
    }

    void request_more(const Page& page, int64_t left) {
        const PagePosition position = tally_.position();
        const std::optional<HttpRequest>& form = page.next_request;
        const PageAddress next =
            form ? PageAddress{.url = form->url, .body = form->body, .headers = form->headers}
                 : paging_->page_at(position, page.next_page.value_or(""), page.url);
        has_pressed_button_ = form && page.more != true;
        const auto index = static_cast<size_t>(position.pages);
        if (index < addresses_.size() && addresses_[index] == next) return;
        // Any pages that were asked for ahead assumed another length for this one.
        addresses_.resize(index);
        waiting_.clear();
        if (left > kMaxPagesPerSearch - position.pages)
            throw source_error("the search has more than {} pages; narrow it", kMaxPagesPerSearch);
        if (!search_.enough) group_->budget.expect(left, description_.name());
        if (!paging_->page_size()) loop_guard_.follow(next, !next.url.empty() && !form, tally_.last_rows());
        request(next);
        // After an uneven page, offsets cannot be foreseen.
        const bool is_uneven = paging_->counts_rows() && tally_.lengths().back() != tally_.lengths().front();
        if (search_.enough || !paging_->page_size() || is_uneven) return;
        for (int64_t i = 1; i < left; ++i)
            request(paging_->page_at({position.pages + i, position.rows + i * result_.page_size}, {}, {}));
    }

    bool complete(Evidence evidence) {
        tally_.check_keys();
        if (std::optional<std::string> doubt = tally_.check_missing_rows()) result_.warnings.insert(*doubt);
        result_.evidence = evidence;
        result_.warnings.insert(completeness_.doubts().begin(), completeness_.doubts().end());
        result_.revalidation = revalidation_.finish(description_);
        return end(End::Complete);
    }

    bool end(End how) {
        result_.end = how;
        result_.rows = tally_.take_rows();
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
    RunningGroups groups_;
    CursorOverlap overlap_;
    PageTally tally_;
    Completeness completeness_;
    std::vector<PageAddress> addresses_;  // Those of all pages asked for, in page order.
    std::map<size_t, Page> waiting_;
    LoopGuard loop_guard_;
    bool has_pressed_button_ = false;  // The page before led on by a form, and did not promise more.
    PageExpectation expected_;
    int64_t longest_page_ = 0;
    RevalidationWriter revalidation_;
    SearchResult result_;
};

class FormProtocol final : public SearchProtocol {
public:
    Fields fields_for(const Description& description, const std::vector<Term>& terms) const override {
        return form_fields(description, terms);
    }

    std::string end_of_search(SiteSession& site) const override {
        return expected_evidence(site.description().results, site.memory().longest_page());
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
