#include "wrappers/search/cursor_overlap.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/text/strings.hpp"

namespace formsql {
namespace {

void drop_items(Page& page, const std::vector<bool>& is_dropped) {
    std::vector<Row> rows;
    std::vector<Item> items;
    auto row = page.rows.begin();
    for (size_t i = 0; i < is_dropped.size(); ++i) {
        const auto end = row + static_cast<ptrdiff_t>(page.items.empty() ? 1 : page.items[i].rows);
        if (!is_dropped[i]) std::move(row, end, std::back_inserter(rows));
        if (!is_dropped[i] && !page.items.empty()) items.push_back(page.items[i]);
        row = end;
    }
    page.rows = std::move(rows);
    page.items = std::move(items);
}

}  // namespace

/// A selector such as "tr:last-child td" cannot be tried on the other rows, but one column may have its
/// value.
void CursorOverlap::infer_cursors(Page& page) {
    const Paging& paging = *description_.results.paging;
    if (!page.cursors.empty() || page.rows.empty() || !page.items.empty() || paging.follows_links() ||
        paging.next_locator() == nullptr)
        return;
    const std::string& select = paging.next_locator()->select;
    if (select.find(":last-") == std::string::npos && select.find("last()") == std::string::npos) return;
    const auto is_token = [&](const Value& value) {
        return !value.is_null() && value.to_text() == page.next_page;
    };
    const Row& last = page.rows.back();
    if (!inferred_column_ && std::count_if(last.begin(), last.end(), is_token) == 1)
        inferred_column_ = std::find_if(last.begin(), last.end(), is_token) - last.begin();
    if (!inferred_column_) return;
    for (const Row& row : page.rows) page.cursors.push_back(row[*inferred_column_].to_text());
}

Row CursorOverlap::identity_of(const Page& page, size_t item) const {
    if (!page.items.empty()) return {static_cast<int64_t>(page.items[item].hash)};
    return description_.schema.key().empty() ? page.rows[item] : description_.schema.key_of(page.rows[item]);
}

CursorOverlap::Tail CursorOverlap::tail_of(const Page& page) const {
    if (page.cursors.empty()) return {};
    Tail tail{page.cursors.back()};
    for (size_t i = page.cursors.size(); i-- > 0 && page.cursors[i] == tail.cursor;)
        tail.identities.push_back(identity_of(page, i));
    tail.is_page_token =
        !is_by_column() && page.cursors.size() > 1 && tail.identities.size() == page.cursors.size();
    return tail;
}

/// Equals may come in another order than before. The result is empty if none of them is repeated.
std::vector<bool> CursorOverlap::find_repeated(const Page& page) const {
    std::unordered_map<Row, size_t, ValueHash> awaited;
    for (const Row& identity : tail_.identities) ++awaited[identity];
    std::vector<bool> is_repeated(page.cursors.size());
    size_t found = 0;
    for (size_t i = 0; i < page.cursors.size() && page.cursors[i] == tail_.cursor; ++i) {
        size_t& left = awaited[identity_of(page, i)];
        if (left == 0) continue;
        --left;
        ++found;
        is_repeated[i] = true;
    }
    if (found == tail_.identities.size()) return is_repeated;
    if (found == 0 && tail_.is_page_token) return {};
    throw source_error(
        "the page begins at the cursor '{}' again, but not with the same rows; give `key` if cells change "
        "between requests, or try again if the data is changing",
        abridged(tail_.cursor));
}

/// A site that goes on after the cursor's value skips the equals that did not fit on the page before.
void CursorOverlap::doubt_ties(Page& page) const {
    if (!has_ties_ || description_.results.total) return;
    constexpr const char* kDoubt =
        "several rows have the same cursor, so some may be lost between pages; use a cursor that is unique, "
        "a "
        "`field` that includes its bound, or `total`";
    if (is_by_column()) throw source_error("{}", kDoubt);
    page.warnings.emplace_back(kDoubt);
}

/// Only the items with the last cursor may come again. Others do if the site reads the cursor the other way.
void CursorOverlap::refuse_earlier_items(const Page& page) {
    std::vector<uint64_t> hashes;
    for (size_t i = 0; i < page.cursors.size(); ++i) {
        Row identity = identity_of(page, i);
        identity.emplace_back(page.cursors[i]);
        hashes.push_back(ValueHash()(identity));
        if (page.cursors[i].empty() || page.cursors[i] == tail_.cursor || !earlier_.contains(hashes.back()))
            continue;
        throw source_error(
            "the row with the cursor '{}' was on an earlier page too; `field` must ask for the rows beyond "
            "the last one, in the order of the page",
            abridged(page.cursors[i]));
    }
    earlier_.insert(hashes.begin(), hashes.end());
}

void CursorOverlap::doubt_missing_cursor(Page& page) const {
    if (longest_page_ > 0 || page.cursors.size() < 2 || page.total || page.more || page.says_last ||
        !std::all_of(page.cursors.begin(), page.cursors.end(), std::mem_fn(&std::string::empty)))
        return;
    page.warnings.emplace_back(
        "no row has the cursor, so the first page is taken for the last; check the `select` of `cursor`");
}

bool CursorOverlap::drop_from(Page& page) {
    if (!description_.results.paging) return false;
    infer_cursors(page);
    refuse_earlier_items(page);
    doubt_missing_cursor(page);
    std::vector<bool> is_repeated;
    if (!page.cursors.empty() && !tail_.cursor.empty()) {
        if (page.cursors.front() == tail_.cursor) {
            is_repeated = find_repeated(page);
        } else {
            doubt_ties(page);
        }
    }
    tail_ = tail_of(page);
    const auto is_tie = [](const std::string& a, const std::string& b) { return !a.empty() && a == b; };
    has_ties_ = has_ties_ ||
                (!tail_.is_page_token &&
                 std::adjacent_find(page.cursors.begin(), page.cursors.end(), is_tie) != page.cursors.end());
    const int64_t length = page.length();
    longest_page_ = std::max(longest_page_, length);
    if (is_repeated.empty()) return false;
    drop_items(page, is_repeated);
    if (page.length() == 0 && length > 1 && length == longest_page_ && page.more != false &&
        !page.says_last) {
        throw source_error(
            "all {} rows of a page have the cursor '{}', so the site gives that page again and there may be "
            "more; use a cursor that is unique, larger pages, `total` or `more`",
            length, abridged(tail_.cursor));
    }
    return true;
}

}  // namespace formsql
