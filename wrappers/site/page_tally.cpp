#include "wrappers/site/page_tally.hpp"

#include <algorithm>

#include "capabilities/forms/sql_text.hpp"
#include "wrappers/site/repeats.hpp"

namespace formsql {
namespace {

constexpr int64_t kMaxPagesWithoutProgress = 20;
// No site is expected to limit its pages to fewer rows than this.
constexpr int64_t kSmallestPageLimit = 5;

/// A hash of a page's rows, to detect a repeated page. It is 0 if the rows are all equal, since such pages
/// may legitimately repeat.
uint64_t fingerprint(const std::vector<Row>& rows) {
    if (std::adjacent_find(rows.begin(), rows.end(), std::not_equal_to()) == rows.end()) return 0;
    uint64_t hash = 1;
    for (const Row& row : rows) hash = hash * 0x9E3779B97F4A7C15U + ValueHash()(row);
    return hash;
}

void update_count(std::optional<int64_t>& known, std::optional<int64_t> stated, std::string_view what) {
    if (stated && known && stated != known)
        throw source_error("{} went from {} to {} between pages; the data is changing, so try again", what,
                           *known, *stated);
    if (stated) known = stated;
}

}  // namespace

/// Whether the first `count` of `rows` are the last that have come.
bool PageTally::ends_with(const std::vector<Row>& rows, int64_t count) const {
    return count > 0 && count <= std::ssize(rows_) &&
           std::equal(rows_.end() - count, rows_.end(), rows.begin());
}

bool PageTally::is_repeat(const Page& page) const {
    const int64_t length = std::ssize(page.rows);
    if (fingerprints_.contains(fingerprint(page.rows))) return true;
    if (length == 0 || lengths_.back() == 0 || has_page_limit()) return false;
    if (length == lengths_.back() && length < kSmallestPageLimit && ends_with(page.rows, length)) return true;
    if (!description_.results.paging->page_size()) return false;
    const Likeness like =
        likeness(description_.schema, std::span(rows_).last(static_cast<size_t>(lengths_.back())), page.rows);
    if (like != Likeness::InDoubt) return like == Likeness::Repeated;
    throw source_error(
        "the page after a short one has the same values in some columns, so it may repeat it; give `key`, "
        "`total`, `pages` or `more`, or exact = true beside `size` if the site fills its pages");
}

/// Whether two short pages of one length have come, so that this is the most that the site gives.
bool PageTally::has_page_limit() const {
    const std::optional<PageSize> size = description_.results.paging->page_size();
    return size && lengths_.size() > 1 && lengths_.back() == lengths_[lengths_.size() - 2] &&
           lengths_.back() < size->rows;
}

/// A site that leaves rows out of a page may still count them, so that the next offset falls short by as
/// many.
void PageTally::check_overlap(Page& page) const {
    const Paging* paging = description_.results.paging.get();
    if (paging == nullptr || !paging->counts_rows() || lengths_.empty()) return;
    const std::span<const Row> before(rows_);
    if (lengths_.size() == 1 && before.size() > 1 && page.rows.size() > 1 && ends_with(page.rows, 1) &&
        likeness(description_.schema, before, std::span(page.rows).first(1)) == Likeness::Repeated) {
        page.warnings.emplace_back(
            "the second page begins with the last row of the first; if the site counts rows from 1, set "
            "first = 1 in `offset`");
    }
    const int64_t left_out = paging->page_size()->rows - lengths_.back();
    if (has_page_limit() || !ends_with(page.rows, std::min<int64_t>(std::ssize(page.rows), left_out))) return;
    throw source_error(
        "the page begins with rows of the one before, so the site's offsets count rows that it does not "
        "show; set exact = true beside `size`, and `more` or `pages`");
}

void PageTally::check_counts(const Page& page) {
    const std::optional<Locator>& locator = description_.results.total;
    if (locator && !page.total && !total_ && !page.rows.empty())
        throw source_error("the page has rows but no total ({}); the layout may have changed",
                           locator->select);
    update_count(total_, page.total, "the total");
    update_count(page_count_, page.page_count, "the number of pages");
    if (const int64_t rows = std::ssize(rows_) + std::ssize(page.rows); total_ && rows > *total_) {
        throw source_error("the site gives {} rows for a total of {}; check `rows`, `total` and the paging",
                           rows, *total_);
    }
}

void PageTally::check_progress(const Page& page) {
    const uint64_t hash = fingerprint(page.rows);
    const Paging* paging = description_.results.paging.get();
    const bool is_short =
        paging != nullptr && paging->page_size() && std::ssize(page.rows) < paging->page_size()->rows;
    const bool is_same_again =
        hash == 0 && is_short && !total_ && ends_with(page.rows, std::ssize(page.rows));
    uniform_short_pages_ = is_same_again ? uniform_short_pages_ + 1 : 0;
    if ((hash != 0 && !fingerprints_.insert(hash).second) ||
        uniform_short_pages_ > kMaxPagesWithoutProgress) {
        throw source_error(
            "page {} repeats an earlier one; the site ignores the paging, or it needs a `total` to stop at",
            lengths_.size() + 1);
    }
    empty_pages_ = page.rows.empty() ? empty_pages_ + 1 : 0;
    if (empty_pages_ > kMaxPagesWithoutProgress)
        throw source_error(
            "{} pages in a row have no rows, yet lead on; give `total`, `pages` or `more` to stop at",
            empty_pages_);
}

void PageTally::add(Page& page) {
    check_counts(page);
    check_progress(page);
    check_overlap(page);
    lengths_.push_back(std::ssize(page.rows));
    std::move(page.rows.begin(), page.rows.end(), std::back_inserter(rows_));
}

void PageTally::check_keys() const {
    const Schema& schema = description_.schema;
    if (schema.key().empty()) return;
    std::unordered_set<Row, ValueHash> keys;
    for (const Row& row : rows_) {
        Row key = schema.key_of(row);
        if (std::find(key.begin(), key.end(), Value()) != key.end() || keys.insert(std::move(key)).second)
            continue;
        throw source_error(
            "two rows have the same key, one of them {}; `key` is wrong, or the order changed between pages",
            abridged(describe_row(row, schema), 200));
    }
}

}  // namespace formsql
