#include "wrappers/search/page_tally.hpp"

#include <algorithm>

#include "base/text/strings.hpp"
#include "capabilities/forms/sql_text.hpp"

namespace formsql {
namespace {

constexpr int64_t kMaxPagesWithoutProgress = 20;
// No site is expected to limit its pages to fewer rows than this.
constexpr int64_t kSmallestPageLimit = 5;

bool is_same_item(const Item& a, const Item& b) {
    return a.hash == b.hash;
}

bool has_several_parents(const std::vector<Item>& items) {
    return std::count_if(items.begin(), items.end(), [](const Item& item) { return item.rows > 0; }) > 1;
}

/// A hash of a page's items, to detect a repeated page. It is 0 if they are all equal, since such pages may
/// legitimately repeat.
uint64_t fingerprint(const Page& page) {
    const auto& [rows, items] = std::tie(page.rows, page.items);
    if (items.empty()
            ? std::adjacent_find(rows.begin(), rows.end(), std::not_equal_to()) == rows.end()
            : std::adjacent_find(items.begin(), items.end(), std::not_fn(is_same_item)) == items.end())
        return 0;
    uint64_t hash = 1;
    const auto mix = [&](uint64_t part) { hash = hash * 0x9E3779B97F4A7C15U + part; };
    for (const Item& item : items) mix(item.hash);
    for (const Row& row : rows) mix(ValueHash()(row));
    return hash;
}

void update_count(std::optional<int64_t>& known, std::optional<int64_t> stated, std::string_view what) {
    if (stated && known && stated != known)
        throw source_error("{} went from {} to {} between pages; the data is changing, so try again", what,
                           *known, *stated);
    if (stated) known = stated;
}

}  // namespace

/// Whether the first `count` items of `page` are the last that have come.
bool PageTally::ends_with(const Page& page, int64_t count) const {
    if (count <= 0) return false;
    if (page.items.empty())
        return count <= std::ssize(rows_) && std::equal(rows_.end() - count, rows_.end(), page.rows.begin());
    return count <= std::ssize(last_items_) &&
           std::equal(last_items_.end() - count, last_items_.end(), page.items.begin(), is_same_item);
}

Likeness PageTally::likeness_to_last(const Page& page) const {
    if (!page.items.empty() && repeats_items(last_items_, page.items)) return Likeness::Repeated;
    if (page.rows.empty() || last_rows().empty()) return Likeness::New;
    // The rows of a single item may be told apart by a number that starts again in the next.
    const bool weighs_columns =
        page.items.empty() || (has_several_parents(last_items_) && has_several_parents(page.items));
    const Likeness like = likeness(description_.schema, last_rows(), page.rows, weighs_columns);
    // Other items may have the same rows, and the same items may have a clock.
    const bool is_unsure = !page.items.empty() && description_.schema.key().empty();
    return is_unsure && like == Likeness::Repeated ? Likeness::InDoubt : like;
}

bool PageTally::is_repeat(const Page& page) const {
    const int64_t length = page.length();
    if (fingerprints_.contains(fingerprint(page))) return true;
    if (length == 0 || lengths_.back() == 0 || has_page_limit()) return false;
    if (length == lengths_.back() && length < kSmallestPageLimit && ends_with(page, length)) return true;
    if (!description_.results.paging->page_size()) return false;
    const Likeness like = likeness_to_last(page);
    if (like != Likeness::InDoubt) return like == Likeness::Repeated;
    throw source_error(
        "the page after a short one has the same values in some columns, so it may repeat it; give `key`, "
        "`total`, `pages` or `more`, or exact = true beside `size` if the site fills its pages{}",
        advice_on_items());
}

bool PageTally::is_last_page_again(const Page& page) const {
    return lengths_.size() > 1 && page.length() == lengths_.back() && ends_with(page, page.length()) &&
           (fingerprint(page) != 0 || page.length() < lengths_.front());
}

/// Whether two short pages of one length have come, so that this is the most that the site gives.
bool PageTally::has_page_limit() const {
    const std::optional<PageSize> size = description_.results.paging->page_size();
    return size && lengths_.size() > 1 && lengths_.back() == lengths_[lengths_.size() - 2] &&
           lengths_.back() < size->rows;
}

/// A site that counts rows fills its pages with them, and reads an offset of so many groups as one of so many
/// rows.
void PageTally::check_offset_of_groups(const Page& page) const {
    const int64_t groups = lengths_.back();
    if (!may_count_rows() || page.length() == 0 || rows_on_last_page() == groups) return;
    const std::span<const Row> rest =
        last_rows().subspan(static_cast<size_t>(std::min(groups, rows_on_last_page())));
    const bool overlaps = !rest.empty() && rest.size() <= page.rows.size() &&
                          std::equal(rest.begin(), rest.end(), page.rows.begin());
    if (overlaps || rows_on_last_page() == description_.results.paging->page_size()->rows)
        throw source_error("it is not clear what the site's offsets count{}", advice_on_items());
}

std::string PageTally::advice_on_items() const {
    const ResultsSpec& results = description_.results;
    if (!is_nested_ || results.items || !results.rows) return "";
    const std::string& rows = results.rows->select;
    const size_t wildcard = rows.find("/*");
    return fmt::format(
        R"(. The rows are nested: set items = "{}" if the site counts the outer items, as is assumed, or )"
        R"(items = "{}" if it counts the rows)",
        wildcard == std::string::npos ? "" : rows.substr(0, wildcard), rows);
}

/// A site that leaves rows out of a page may still count them, so that the next offset falls short by as
/// many.
void PageTally::check_overlap(Page& page) const {
    const Paging* paging = description_.results.paging.get();
    if (paging == nullptr || !paging->counts_rows() || lengths_.empty()) return;
    check_offset_of_groups(page);
    if (lengths_.size() == 1 && length_ > 1 && page.length() > 1 && ends_with(page, 1) &&
        (page.items.empty()
             ? likeness(description_.schema, rows_, std::span(page.rows).first(1)) == Likeness::Repeated
             : repeats_items(last_items_, std::span(page.items).first(1)))) {
        page.warnings.emplace_back(
            "the second page begins with the last row of the first; if the site counts rows from 1, set "
            "first = 1 in `offset`");
    }
    const int64_t left_out = paging->page_size()->rows - lengths_.back();
    if (has_page_limit() || !ends_with(page, std::min(page.length(), left_out))) return;
    throw source_error(
        "the page begins with rows of the one before, so the site's offsets count rows that it does not "
        "show; set exact = true beside `size`, and `more` or `pages`");
}

void PageTally::check_counts(const Page& page) {
    const std::optional<Locator>& locator = description_.results.total;
    if (locator && !page.total && !total_ && page.length() > 0)
        throw source_error("the page has rows but no total ({}); the layout may have changed",
                           locator->select);
    update_count(total_, page.total, "the total");
    update_count(page_count_, page.page_count, "the number of pages");
    if (const int64_t rows = length_ + page.length(); total_ && rows > *total_) {
        throw source_error("the site gives {} rows for a total of {}; check `rows`, `total` and the paging{}",
                           rows, *total_, advice_on_items());
    }
}

void PageTally::check_progress(const Page& page) {
    const uint64_t hash = fingerprint(page);
    const Paging* paging = description_.results.paging.get();
    const bool is_short =
        paging != nullptr && paging->page_size() && page.length() < paging->page_size()->rows;
    const bool is_same_again = hash == 0 && is_short && !total_ && ends_with(page, page.length());
    uniform_short_pages_ = is_same_again ? uniform_short_pages_ + 1 : 0;
    if ((hash != 0 && !fingerprints_.insert(hash).second) ||
        uniform_short_pages_ > kMaxPagesWithoutProgress) {
        throw source_error(
            "page {} repeats an earlier one; the site ignores the paging, or it needs a `total` to stop at",
            lengths_.size() + 1);
    }
    empty_pages_ = page.length() == 0 ? empty_pages_ + 1 : 0;
    if (empty_pages_ > kMaxPagesWithoutProgress)
        throw source_error(
            "{} pages in a row have no rows, yet lead on; give `total`, `pages` or `more` to stop at",
            empty_pages_);
}

void PageTally::observe_nesting(const Page& page) {
    if (page.length() > 0 && !page.missing_rows) has_found_rows_ = true;
    if (page.missing_rows && (!missing_rows_ || missing_rows_->likely_member.empty()))
        missing_rows_ = page.missing_rows;
    if (page.items.empty()) return;
    is_nested_ = true;
    const Paging* paging = description_.results.paging.get();
    const std::optional<PageSize> size = paging != nullptr ? paging->page_size() : std::nullopt;
    const int64_t rows = std::ssize(page.rows);
    if (size && (rows > size->rows || (page.length() == size->rows && rows != size->rows)))
        counts_items_ = true;
}

std::optional<std::string> PageTally::check_missing_rows() const {
    if (has_found_rows_ || !missing_rows_) return std::nullopt;
    const std::string message = fmt::format("`rows` finds nothing in any of the search's {}",
                                            counted(static_cast<size_t>(length_), "item"));
    constexpr std::string_view kAdvice = "correct it, or let `empty` match if they have no rows";
    if (missing_rows_->likely_member.empty()) return fmt::format("{}; {}", message, kAdvice);
    throw source_error("{}, though their member '{}' has the columns; {}", message,
                       abridged(missing_rows_->likely_member), kAdvice);
}

void PageTally::add(Page& page) {
    observe_nesting(page);
    check_counts(page);
    check_progress(page);
    check_overlap(page);
    lengths_.push_back(page.length());
    length_ += page.length();
    last_page_start_ = rows_.size();
    last_items_ = page.items;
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
