// CachedViews, the cache's views of one source that are fresh enough to be read.
#pragma once

#include "cache/cache.hpp"

namespace formsql {

class CachedViews final : public ViewFinder {
public:
    /// It gives the views that have not expired at `now`, and are younger than `max_age`.
    CachedViews(Cache& cache, const SourceRef& source, Time now, Duration max_age);

    std::vector<ViewPtr> find(const Region& region, Relation relation, size_t limit) override;
    ViewPtr find_key(const Row& key) override;
    ViewPtr pin(const ViewPtr& view) override { return cache_.pin(source_, view); }

private:
    Cache& cache_;
    SourceRef source_;
    Time now_;
    Time since_;
};

}  // namespace formsql
