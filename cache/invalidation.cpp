// The members of Cache that remove views at the user's request, and keep searches under way from undoing it.

#include <algorithm>

#include "base/text/strings.hpp"
#include "cache/cache.hpp"

namespace formsql {
namespace {

// The names of the metadata entries that say when the cache was last cleared, and a source last invalidated.
constexpr std::string_view kClearedMetadata = "cleared";
std::string invalidated_at(const std::string& source) {
    return "invalidated " + folded(source);
}

}  // namespace

Time Cache::time_in_metadata(std::string_view name) {
    const std::optional<int64_t> stored = parse_integer(store_->metadata(0, name).value_or(""));
    return stored ? Time(*stored) : Time::min();
}

/// Whether the source was invalidated, or the cache cleared, after the view's search began.
bool Cache::was_invalidated(const SourceRef& source, const View& view) {
    return view.fetched_at < time_in_metadata(invalidated_at(source.schema->name())) ||
           view.fetched_at < time_in_metadata(kClearedMetadata);
}

/// A view may also hold rows that the site added from outside its region, which a look-up by key finds.
bool Cache::meets_any(const ViewPtr& view, size_t width, const std::vector<Region>& regions) {
    const auto intersects = [&](const Region& region) { return region.intersects(view->region); };
    if (std::any_of(regions.begin(), regions.end(), intersects)) return true;
    const ViewPtr pinned = with_rows(view, width);
    if (!pinned) return true;
    std::vector<const Row*> rows;
    for (const Region& region : regions) pinned->rows->select(region, rows);
    return !rows.empty();
}

int64_t Cache::invalidate(const std::string& name, SourceId current, const std::vector<Region>& regions,
                          Time now) {
    const MutexLock lock(mutex_);
    int64_t removed = 0;
    write([&] {
        mutex_.assume_held();
        std::map<SourceId, size_t> widths;
        for (const StoredSource& source : store_->sources()) {
            if (source.id == current || equal_folded(source.name, name))
                widths[source.id] = source.columns.size();
        }
        if (time_in_metadata(invalidated_at(name)) < now)
            store_->set_metadata(0, invalidated_at(name), std::to_string(now.count()));
        for (const Usage& usage : store_->usages(UsageOrder::Oldest, kAll)) {
            const ViewPtr view = widths.contains(usage.source) ? store_->view(usage.id) : nullptr;
            if (!view || (usage.source == current && !meets_any(view, widths.at(current), regions))) continue;
            remove(usage.id);
            ++removed;
        }
    });
    return removed;
}

void Cache::clear(Time now) {
    const MutexLock lock(mutex_);
    write([&] {
        mutex_.assume_held();
        store_->clear();
        store_->set_metadata(0, kClearedMetadata, std::to_string(now.count()));
    });
    store_->shrink();
}

}  // namespace formsql
