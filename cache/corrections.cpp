// The members of Cache by which a new view corrects the older views that it contradicts.

#include <algorithm>
#include <span>

#include "cache/cache.hpp"
#include "cache/views/reconcile.hpp"

namespace formsql {
namespace {

constexpr size_t kKeysAtOnce = 1000;

}  // namespace

/// Corrects the stored views that overlap `view`. Returns false if `view` is itself outdated, and must not be
/// stored.
bool Cache::correct_overlapping(const SourceRef& source, const View& view) {
    for (const ViewPtr& other : search(source, view.region, Relation::Overlapping, kAll, Time::min())) {
        if (!correct(source, other, view)) return false;
    }
    return true;
}

/// Brings the stored view `other` into line with `view`, unless it is the newer of the two and replaces or
/// contradicts `view`. Returns false in that case.
bool Cache::correct(const SourceRef& source, const ViewPtr& other, const View& view) {
    const bool is_newer = other->fetched_at > view.fetched_at;
    const bool has_same_region = other->region == view.region;
    if (has_same_region && !is_newer) {
        remove(other->id);
        return true;
    }
    const ViewPtr pinned = with_rows(other, source.schema->size());
    if (!pinned) {  // The stored view is damaged.
        remove(other->id);
        return true;
    }
    std::optional<std::vector<Row>> corrected = overlaid(*pinned, view);
    if (is_newer) return !has_same_region && !corrected;
    if (corrected) replace_rows(source, *pinned, std::move(*corrected));
    return true;
}

void Cache::correct_moved_rows(const SourceRef& source, const View& view) {
    const Schema& schema = *source.schema;
    const auto is_hidden = [](const Column& column) { return !column.shown; };
    if (schema.key().empty() || std::any_of(schema.columns().begin(), schema.columns().end(), is_hidden))
        return;
    for (std::span rest(view.rows->rows()); !rest.empty();) {
        std::vector<Row> keys;
        for (const Row& row : rest.first(std::min(kKeysAtOnce, rest.size())))
            keys.push_back(schema.key_of(row));
        const std::vector<std::optional<KeyedRow>> old = store_->rows_with_keys(source, keys);
        for (size_t i = 0; i < keys.size(); ++i) {
            const bool has_key = std::find(keys[i].begin(), keys[i].end(), Value()) == keys[i].end();
            if (has_key && old[i] && old[i]->row != rest[i] && old[i]->seen_at <= view.fetched_at)
                move_row(source, old[i]->row, rest[i]);
        }
        rest = rest.subspan(keys.size());
    }
}

void Cache::move_row(const SourceRef& source, const Row& old, const Row& now) {
    for (const ViewPtr& other :
         search(source, region_of(old, *source.schema), Relation::Containing, kAll, Time::min())) {
        const ViewPtr pinned = with_rows(other, source.schema->size());
        if (auto rows = pinned ? with_row_changed(*pinned, old, now) : std::nullopt)
            replace_rows(source, *pinned, std::move(*rows));
    }
}

/// Replaces the rows of a stored view. The view keeps its age, its hits and its score.
void Cache::replace_rows(const SourceRef& source, const View& view, std::vector<Row> rows) {
    Usage usage = store_->usage(view.id).value_or(Usage());
    remove(view.id);
    View corrected = *make_view(view.region, std::move(rows), view.fetched_at, view.requests);
    if (source.views_set_expiry) corrected.expires_at = usage.expires;
    usage.id = store_->insert(source, corrected);
    store_->update(usage);
}

}  // namespace formsql
