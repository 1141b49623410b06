#include "cache/views/reconcile.hpp"

#include <algorithm>

namespace formsql {
namespace {

std::vector<const Row*> sorted_rows(const View& view, const Region& region) {
    std::vector<const Row*> rows;
    view.rows->select(region, rows);
    std::sort(rows.begin(), rows.end(), [](const Row* a, const Row* b) {
        return std::lexicographical_compare(a->begin(), a->end(), b->begin(), b->end());
    });
    return rows;
}

}  // namespace

std::optional<std::vector<Row>> overlaid(const View& older, const View& newer) {
    const Region shared = older.region.intersect(newer.region);
    const std::vector<const Row*> before = sorted_rows(older, shared);
    const std::vector<const Row*> after = sorted_rows(newer, shared);
    if (std::equal(before.begin(), before.end(), after.begin(), after.end(),
                   [](const Row* a, const Row* b) { return *a == *b; }))
        return std::nullopt;
    std::vector<Row> rows = older.rows->rows();
    std::erase_if(rows, [&](const Row& row) { return newer.region.contains(row); });
    for (const Row* row : after) rows.push_back(*row);
    return rows;
}

std::optional<std::vector<Row>> with_row_changed(const View& view, const Row& before, const Row& after) {
    std::vector<Row> rows = view.rows->rows();
    if (std::erase(rows, before) == 0) return std::nullopt;
    if (view.region.contains(after) && std::find(rows.begin(), rows.end(), after) == rows.end())
        rows.push_back(after);
    return rows;
}

Region region_of(const Row& row, const Schema& schema) {
    Region region;
    for (size_t column = 0; column < schema.size(); ++column)
        region = region.with(column, ValueSet::of(schema[column].type, {row[column]}));
    return region;
}

}  // namespace formsql
