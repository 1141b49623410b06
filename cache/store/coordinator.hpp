#pragma once

#include "cache/views/view.hpp"

namespace formsql {

/// What the workers that share a store agree on, so that together they ask a site as one would.
/// Thread-safe. Failures are local Errors.
class Coordinator {
public:
    /// It lasts while it is kept and its process runs, and must go before the Coordinator does.
    using Lease = std::shared_ptr<const void>;

    virtual ~Coordinator() = default;

    /// Tells the others that `regions` are being fetched. Null, with nothing told, if another worker is
    /// already fetching a region that `is_needed`.
    virtual Lease lease(SourceId source, const std::vector<Region>& regions,
                        const std::function<bool(const Region&)>& is_needed) = 0;

    /// How many other workers have asked for a lease on the source in the last few seconds.
    virtual int64_t others_at(SourceId source) = 0;

    /// Takes one of the `rate` turns that `site` has in any `span`, and returns zero; or says how long to
    /// wait. A rate of 0 is no limit.
    virtual Duration try_acquire(SourceId site, int64_t rate, Duration span) = 0;

    /// No worker gets a turn for this long.
    virtual void pause(SourceId site, Duration duration) = 0;
};

}  // namespace formsql
