#include "cache/cached_views.hpp"

namespace formsql {
namespace {

// The index does not know which views have expired, so this many more are looked at than are wanted.
constexpr size_t kViewsThatMayBeExpired = 256;

}  // namespace

CachedViews::CachedViews(Cache& cache, const SourceRef& source, Time now, Duration max_age)
    : cache_(cache),
      source_(source),
      now_(now),
      since_(now - (source.views_set_expiry ? max_age : std::min(source.ttl, max_age)) + Duration(1)) {}

std::vector<ViewPtr> CachedViews::find(const Region& region, Relation relation, size_t limit) {
    if (!source_.views_set_expiry) return cache_.find(source_, region, relation, limit, since_);
    std::vector<ViewPtr> views =
        cache_.find(source_, region, relation, std::max(limit, limit + kViewsThatMayBeExpired), since_);
    std::erase_if(
        views, [&](const ViewPtr& view) { return cache_.usage(view->id).value_or(Usage()).expires <= now_; });
    if (views.size() > limit) views.resize(limit);
    return views;
}

ViewPtr CachedViews::find_key(const Row& key) {
    // A tuple records when it was fetched, and not when it expires.
    return source_.views_set_expiry ? nullptr : cache_.find_key(source_, key, since_);
}

}  // namespace formsql
