// CursorOverlap, which deals with cursors that are taken from the last row. A site may answer with the rows
// after that value, or with those from it on, so that the last row and its equals come again.
#pragma once

#include <unordered_set>

#include "wrappers/extract/page.hpp"

namespace formsql {

class CursorOverlap {
public:
    explicit CursorOverlap(const Description& description) : description_(description) {}

    /// Drops the items of the next page that the page before gave too, and returns whether there were any.
    /// Throws a source Error if items with equal cursors may have been lost or doubled.
    bool drop_from(Page& page);

private:
    /// The items at the end of a page that have its last cursor.
    struct Tail {
        std::string cursor = {};
        std::vector<Row> identities = {};
        bool is_page_token = false;  ///< All items have the cursor, so it may be the page's and not theirs.
    };

    bool is_by_column() const { return !description_.results.paging->cursor_column().empty(); }
    void infer_cursors(Page& page);
    Row identity_of(const Page& page, size_t item) const;
    Tail tail_of(const Page& page) const;
    std::vector<bool> find_repeated(const Page& page) const;
    void doubt_ties(Page& page) const;
    void refuse_earlier_items(const Page& page);
    void doubt_missing_cursor(Page& page) const;

    const Description& description_;
    std::optional<size_t> inferred_column_;
    Tail tail_;
    std::unordered_set<uint64_t> earlier_;  // A hash of each item so far, with its cursor.
    bool has_ties_ = false;
    int64_t longest_page_ = 0;
};

}  // namespace formsql
