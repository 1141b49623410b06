// PageTally, what the pages of one search have given and stated so far. It refuses pages that contradict each
// other. Lengths, totals and positions count the site's items, which are the rows unless those are nested.
#pragma once

#include <span>
#include <unordered_set>

#include "wrappers/extract/page.hpp"
#include "wrappers/search/repeats.hpp"

namespace formsql {

class PageTally {
public:
    explicit PageTally(const Description& description) : description_(description) {}

    /// Whether a page that was asked for after a short one only repeats what has come. Throws a source Error
    /// if that cannot be told.
    bool is_repeat(const Page& page) const;

    /// Whether a page is the last one again, after the paging has been seen to work. That is what a "Next"
    /// button gives that is never disabled.
    bool is_last_page_again(const Page& page) const;

    /// Checks the next page, and moves its rows here. Throws a source Error if it contradicts an earlier one.
    void add(Page& page);

    /// Throws if two rows have the same key. A row that comes twice has displaced another from its page.
    void check_keys() const;

    /// If `rows` led to nothing in any item, returns a warning, or throws if it is plainly miswritten.
    std::optional<std::string> check_missing_rows() const;

    /// Whether rows are nested, and neither the description nor a page has shown that the site counts the
    /// outer items. They may be only groups.
    bool may_count_rows() const { return is_nested_ && !counts_items_ && !description_.results.items; }
    /// What to add to a message about a count that does not fit; empty unless the rows are nested.
    std::string advice_on_items() const;
    std::span<const Row> last_rows() const { return std::span(rows_).subspan(last_page_start_); }
    int64_t rows_on_last_page() const { return std::ssize(last_rows()); }

    const std::vector<Row>& rows() const { return rows_; }
    std::vector<Row> take_rows() { return std::move(rows_); }
    PagePosition position() const { return {std::ssize(lengths_), length_}; }
    /// The length of each page.
    const std::vector<int64_t>& lengths() const { return lengths_; }
    int64_t empty_pages_in_a_row() const { return empty_pages_; }

    std::optional<int64_t> total() const { return total_; }
    std::optional<int64_t> page_count() const { return page_count_; }
    bool is_short_of_total() const { return total_ > position().rows; }
    bool is_short_of_pages() const { return page_count_ > position().pages; }

private:
    bool ends_with(const Page& page, int64_t count) const;
    Likeness likeness_to_last(const Page& page) const;
    void observe_nesting(const Page& page);
    void check_offset_of_groups(const Page& page) const;
    bool has_page_limit() const;
    void check_counts(const Page& page);
    void check_progress(const Page& page);
    void check_overlap(Page& page) const;

    const Description& description_;
    std::vector<Row> rows_;
    size_t last_page_start_ = 0;
    std::vector<Item> last_items_;
    int64_t length_ = 0;
    bool is_nested_ = false;
    bool counts_items_ = false;
    bool has_found_rows_ = false;  // Whether `rows` has led to a list or a null in any item.
    std::optional<MissingRows> missing_rows_;
    std::vector<int64_t> lengths_;
    std::optional<int64_t> total_;
    std::optional<int64_t> page_count_;
    std::unordered_set<uint64_t> fingerprints_;
    int64_t empty_pages_ = 0;
    int64_t uniform_short_pages_ = 0;
};

}  // namespace formsql
