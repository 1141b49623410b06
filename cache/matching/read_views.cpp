#include "cache/matching/read_views.hpp"
#include "base/assert.hpp"

#include <algorithm>
#include <unordered_set>

namespace formsql {
namespace {

struct ByContent {
    size_t operator()(const Row* row) const { return ValueHash()(*row); }
    bool operator()(const Row* a, const Row* b) const { return *a == *b; }
};

/// The region to test the view's rows against: `filter` without the constraints that the view already
/// guarantees.
Region left_to_test(const View& view, const Region& filter) {
    if (filter.empty() || !view.rows->all_lie_in(view.region)) return filter.intersect(view.region);
    Region rest = filter;
    for (const auto& [column, wanted] : filter.sides()) {
        const Constraint* known = view.region.on(column);
        if (known != nullptr && wanted->contains(*known)) rest = rest.without(column);
    }
    return rest;
}

/// Of the rows from `start` on, keeps only the first with each key. A key repeats if its row changed between
/// two fetches.
void drop_repeated_keys(const Schema& schema, size_t start, std::vector<const Row*>& rows) {
    std::unordered_set<Row, ValueHash> keys;
    const auto is_repeat = [&](const Row* row) {
        Row key = schema.key_of(*row);
        return std::find(key.begin(), key.end(), Value()) == key.end() && !keys.insert(std::move(key)).second;
    };
    rows.erase(std::remove_if(rows.begin() + static_cast<ptrdiff_t>(start), rows.end(), is_repeat),
               rows.end());
}

}  // namespace

std::vector<ViewPtr> newest_first(std::vector<ViewPtr> views) {
    if (views.size() > 1)
        std::stable_sort(views.begin(), views.end(),
                         [](const ViewPtr& a, const ViewPtr& b) { return a->fetched_at > b->fetched_at; });
    return views;
}

void read_views(const Schema& schema, const std::vector<ViewPtr>& views, const Region& filter,
                std::vector<const Row*>& rows) {
    const size_t first = rows.size();
    for (size_t i = 0; i < views.size(); ++i) {
        FORMSQL_ASSERT(views[i]->rows != nullptr);  // A view is pinned while it is read.
        const Region region = left_to_test(*views[i], filter);
        const auto start = std::ssize(rows);
        views[i]->rows->select(region, rows);
        for (size_t j = 0; j < i && std::ssize(rows) > start; ++j) {
            const Region& earlier = views[j]->region;
            if (!earlier.intersects(views[i]->region)) continue;
            rows.erase(std::remove_if(rows.begin() + start, rows.end(),
                                      [&](const Row* row) { return earlier.contains(*row); }),
                       rows.end());
        }
    }
    if (views.size() > 1 && !schema.key().empty()) drop_repeated_keys(schema, first, rows);
}

std::vector<const Row*> united(std::vector<std::vector<const Row*>> conjunctions) {
    if (conjunctions.size() == 1) return std::move(conjunctions.front());
    // Identical rows satisfy the same conjunctions, so the first conjunction that has a row has all its
    // copies.
    std::unordered_set<const Row*, ByContent, ByContent> earlier;
    std::vector<const Row*> all;
    for (const std::vector<const Row*>& rows : conjunctions) {
        std::copy_if(rows.begin(), rows.end(), std::back_inserter(all),
                     [&](const Row* row) { return !earlier.contains(row); });
        earlier.insert(rows.begin(), rows.end());
    }
    return all;
}

}  // namespace formsql
