// Coordinator, through which the workers that share a store avoid fetching the same rows twice and share each
// site's rate limit. It is thread-safe. Its failures are local Errors.
#pragma once

#include "cache/views/view.hpp"

namespace formsql {

class Coordinator {
public:
    /// A lease lasts while this pointer is kept and its process runs. It must be destroyed before the
    /// Coordinator.
    using Lease = std::shared_ptr<const void>;

    virtual ~Coordinator() = default;

    /// Takes a lease, which tells the other workers that `regions` are being fetched. Returns null, and holds
    /// no lease, if another worker is already fetching a region for which `is_needed` is true.
    virtual Lease lease(SourceId source, const std::vector<Region>& regions,
                        const std::function<bool(const Region&)>& is_needed) = 0;

    /// How many other workers have asked for a lease on the source in the last few seconds.
    virtual int64_t other_worker_count(SourceId source) = 0;

    /// Takes one of the `rate` permits that `site` has in any `span`, and returns zero. If none is free,
    /// returns how long to wait. A rate of 0 means no limit.
    virtual Duration try_acquire(SourceId site, int64_t rate, Duration span) = 0;

    /// Denies all workers a permit for `site` for `duration`.
    virtual void pause(SourceId site, Duration duration) = 0;
};

}  // namespace formsql
