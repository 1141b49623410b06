// How a new view corrects the older ones that it contradicts.

#include <algorithm>
#include <span>

#include "cache/cache.hpp"
#include "cache/views/reconcile.hpp"

namespace formsql {
namespace {

constexpr size_t kKeysAtOnce = 1000;

}  // namespace

/// False if `view` is the outdated one: a fetch begun after it has already been stored, and differs.
bool Cache::correct_overlapping(const SourceRef& source, const View& view) {
    const Relation affected = source.own_width == 0 ? Relation::Overlapping : Relation::Same;
    for (const ViewPtr& other : search(source, view.region, affected, kAll, Time::min())) {
        if (source.own_width != 0 && other->fetched_at > view.fetched_at) return false;
        const bool is_newer = other->fetched_at > view.fetched_at;
        const ViewPtr pinned = other->region == view.region && !is_newer ? nullptr : with_rows(source, other);
        std::optional<std::vector<Row>> rows = pinned ? overlaid(*pinned, view) : std::nullopt;
        if (pinned && is_newer && (rows || other->region == view.region)) return false;
        if (rows) replace_rows(source, *pinned, std::move(*rows));
        if (!pinned) remove(other->id);
    }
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
        const ViewPtr pinned = with_rows(source, other);
        if (auto rows = pinned ? with_row_changed(*pinned, old, now) : std::nullopt)
            replace_rows(source, *pinned, std::move(*rows));
    }
}

/// The view keeps its age and its standing with the policy.
void Cache::replace_rows(const SourceRef& source, const View& view, std::vector<Row> rows) {
    Usage usage = store_->usage(view.id).value_or(Usage());
    remove(view.id);
    usage.id =
        store_->insert(source, *make_view(view.region, std::move(rows), view.fetched_at, view.requests));
    store_->update(usage);
}

}  // namespace formsql
