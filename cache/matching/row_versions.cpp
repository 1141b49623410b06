#include "cache/matching/row_versions.hpp"

#include <algorithm>

namespace formsql {

size_t RowVersions::ByColumns::operator()(const Row* row) const {
    size_t hash = 0;
    for (const size_t column : *columns) hash = hash * 31 + ValueHash()((*row)[column]);
    return hash;
}

bool RowVersions::ByColumns::operator()(const Row* a, const Row* b) const {
    return std::all_of(columns->begin(), columns->end(),
                       [&](size_t column) { return (*a)[column] == (*b)[column]; });
}

RowVersions::RowVersions(const Schema& schema)
    : schema_(schema), identity_(schema.key()), latest_(new_index()) {
    for (size_t column = 0; column < schema.size(); ++column) {
        if (!schema[column].shown) identity_.push_back(column);
    }
}

bool RowVersions::has_key(const Row& row) const {
    return std::none_of(schema_.key().begin(), schema_.key().end(),
                        [&](size_t column) { return row[column].is_null(); });
}

void RowVersions::add_fetched(ViewPtr view) {
    if (!schema_.key().empty()) fetched_.push_back(std::move(view));
}

/// The index is built late, since a statement that reads one view needs none.
void RowVersions::index_fetched() {
    for (; indexed_count_ < fetched_.size(); ++indexed_count_) {
        for (const Row& row : fetched_[indexed_count_]->rows->rows()) {
            if (!has_key(row) || latest_.insert(&row).second) continue;
            if (**latest_.find(&row) != row) fetched_twice_ = &row;
            latest_.erase(&row);
            latest_.insert(&row);
        }
    }
}

void RowVersions::settle(std::vector<const Row*>& rows, const std::vector<Region>& wanted) {
    if (schema_.key().empty()) return;
    index_fetched();
    RowIndex seen = new_index();
    seen.reserve(rows.size());
    for (const Row*& row : rows) {
        if (!has_key(*row)) continue;
        if (const auto latest = latest_.find(row);
            latest != latest_.end() && *latest != row && **latest != *row) {
            const auto has_it = [&](const Region& region) { return region.contains(**latest); };
            row = std::any_of(wanted.begin(), wanted.end(), has_it) ? *latest : nullptr;
        }
        if (row != nullptr && !seen.insert(row).second) row = nullptr;
    }
    std::erase(rows, nullptr);
}

}  // namespace formsql
