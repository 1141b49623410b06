// PageTally, what the pages of one search have given and stated so far. It refuses pages that contradict each
// other.
#pragma once

#include <unordered_set>

#include "wrappers/extract/page.hpp"

namespace formsql {

class PageTally {
public:
    explicit PageTally(const Description& description) : description_(description) {}

    /// Whether a page that was asked for after a short one only repeats what has come. Throws a source Error
    /// if that cannot be told.
    bool is_repeat(const Page& page) const;

    /// Checks the next page, and moves its rows here. Throws a source Error if it contradicts an earlier one.
    void add(Page& page);

    /// Throws if two rows have the same key. A row that comes twice has displaced another from its page.
    void check_keys() const;

    const std::vector<Row>& rows() const { return rows_; }
    std::vector<Row> take_rows() { return std::move(rows_); }
    PagePosition position() const { return {std::ssize(lengths_), std::ssize(rows_)}; }
    /// The number of rows on each page.
    const std::vector<int64_t>& lengths() const { return lengths_; }
    int64_t empty_pages_in_a_row() const { return empty_pages_; }

    std::optional<int64_t> total() const { return total_; }
    std::optional<int64_t> page_count() const { return page_count_; }
    bool is_short_of_total() const { return total_ > position().rows; }
    bool is_short_of_pages() const { return page_count_ > position().pages; }

private:
    bool ends_with(const std::vector<Row>& rows, int64_t count) const;
    bool has_page_limit() const;
    void check_counts(const Page& page);
    void check_progress(const Page& page);
    void check_overlap(Page& page) const;

    const Description& description_;
    std::vector<Row> rows_;
    std::vector<int64_t> lengths_;
    std::optional<int64_t> total_;
    std::optional<int64_t> page_count_;
    std::unordered_set<uint64_t> fingerprints_;
    int64_t empty_pages_ = 0;
    int64_t uniform_short_pages_ = 0;
};

}  // namespace formsql
