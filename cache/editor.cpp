// Cache::Editor, through which a caller makes several reads and writes as one change.

#include "cache/cache.hpp"

namespace formsql {

ViewId Cache::Editor::put(const SourceRef& source, const View& view) const {
    cache_.mutex_.assume_held();
    if (cache_.was_invalidated(source, view)) return 0;
    for (const ViewPtr& same : cache_.search(source, view.region, Relation::Same, kAll, Time::min())) {
        if (same->fetched_at > view.fetched_at) return 0;
        cache_.remove(same->id);
    }
    return cache_.insert(source, view);
}

void Cache::Editor::remove(ViewId id) const {
    cache_.mutex_.assume_held();
    cache_.remove(id);
}

std::vector<ViewPtr> Cache::Editor::overlapping(const SourceRef& source, const Region& region) const {
    cache_.mutex_.assume_held();
    return cache_.search(source, region, Relation::Overlapping, kAll, Time::min());
}

std::vector<StoredSource> Cache::Editor::sources() const {
    cache_.mutex_.assume_held();
    return cache_.store_->sources();
}

std::optional<std::string> Cache::Editor::metadata(SourceId source, std::string_view name) const {
    cache_.mutex_.assume_held();
    return cache_.store_->metadata(source, name);
}

void Cache::Editor::set_metadata(SourceId source, std::string_view name, const std::string& value) const {
    cache_.mutex_.assume_held();
    cache_.store_->set_metadata(source, name, value);
}

}  // namespace formsql
