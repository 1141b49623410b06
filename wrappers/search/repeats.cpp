#include "wrappers/search/repeats.hpp"

#include <algorithm>
#include <unordered_set>

namespace formsql {
namespace {

using RowValues = std::unordered_set<Row, ValueHash>;

RowValues distinct_values(std::span<const Row> rows, const std::vector<size_t>& columns) {
    RowValues distinct;
    for (const Row& row : rows) {
        Row values;
        for (const size_t column : columns) values.push_back(row[column]);
        distinct.insert(std::move(values));
    }
    return distinct;
}

/// Whether `page` has only values that `before` has in these columns; nothing unless they tell its rows
/// apart.
std::optional<bool> recurs(std::span<const Row> before, std::span<const Row> page,
                           const std::vector<size_t>& columns) {
    const RowValues known = distinct_values(before, columns);
    if (known.size() < before.size() || known.contains(Row(columns.size()))) return std::nullopt;
    const RowValues given = distinct_values(page, columns);
    return std::all_of(given.begin(), given.end(), [&](const Row& values) { return known.contains(values); });
}

}  // namespace

bool repeats_items(std::span<const Item> before, std::span<const Item> page) {
    std::unordered_set<uint64_t> known;
    for (const Item& item : before) known.insert(item.hash);
    return known.size() == before.size() &&
           std::all_of(page.begin(), page.end(), [&](const Item& item) { return known.contains(item.hash); });
}

Likeness likeness(const Schema& schema, std::span<const Row> before, std::span<const Row> page,
                  bool weighs_columns) {
    std::vector<size_t> shown;
    for (size_t column = 0; column < schema.size(); ++column) {
        if (schema[column].is_listed()) shown.push_back(column);
    }
    const bool has_key = !schema.key().empty();
    if (recurs(before, page, has_key ? schema.key() : shown) == true) return Likeness::Repeated;
    if (has_key || !weighs_columns || page.size() != before.size()) return Likeness::New;
    // Each column that tells the rows apart has a vote. One alone may be a rank that starts again on each
    // page.
    int recurring = 0;
    int changed = 0;
    for (const size_t column : shown) {
        if (const std::optional<bool> same = recurs(before, page, {column})) ++(*same ? recurring : changed);
    }
    if (recurring == 0 || recurring < changed) return Likeness::New;
    return recurring > changed ? Likeness::Repeated : Likeness::InDoubt;
}

}  // namespace formsql
