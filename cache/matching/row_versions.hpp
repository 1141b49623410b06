// RowVersions, which gives each keyed row one version in an answer. An answer may join views of different
// ages, and a row that changed in between can lie in two of them, in different regions.
#pragma once

#include <unordered_set>

#include "cache/views/view.hpp"

namespace formsql {

class RowVersions {
public:
    explicit RowVersions(const Schema& schema);
    RowVersions(const RowVersions&) = delete;
    RowVersions& operator=(const RowVersions&) = delete;

    /// Notes a pinned view that has just been fetched. Its rows outdate all earlier versions.
    void add_fetched(ViewPtr view);
    size_t fetched_count() const { return fetched_.size(); }

    /// Replaces each row by its latest version, or drops it if that lies in none of `wanted`, and then keeps
    /// one row for each key.
    void settle(std::vector<const Row*>& rows, const std::vector<Region>& wanted);

    /// A row that was fetched twice with different values, which suggests that the key is none; else null.
    const Row* fetched_twice() const { return fetched_twice_; }

private:
    /// Hashes and compares rows by some of their columns.
    struct ByColumns {
        const std::vector<size_t>* columns;

        size_t operator()(const Row* row) const;
        bool operator()(const Row* a, const Row* b) const;
    };

    using RowIndex = std::unordered_set<const Row*, ByColumns, ByColumns>;

    RowIndex new_index() const { return RowIndex(0, {&identity_}, {&identity_}); }
    bool has_key(const Row& row) const;
    void index_fetched();

    const Schema& schema_;
    // The key, and the hidden columns: a row comes once for each value that those are asked with.
    std::vector<size_t> identity_;
    std::vector<ViewPtr> fetched_;
    size_t indexed_count_ = 0;
    RowIndex latest_;
    const Row* fetched_twice_ = nullptr;
};

}  // namespace formsql
