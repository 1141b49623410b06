#pragma once

#include "cache/cache.hpp"
#include "wrappers/planning/plan.hpp"
#include "wrappers/planning/statement_context.hpp"

namespace formsql {

/// The searches of one source that are under way, so that another statement, in this process or in another
/// worker, can wait for one instead of sending it again. For the steps of a EventLoop only.
class InFlightSearches {
public:
    /// The flight lasts as long as this is kept.
    struct Claim {
        std::shared_ptr<const void> entry = {};
        Coordinator::Lease lease = {};  ///< null unless the cache has a team
        Duration wait = {};             ///< before trying again

        bool granted() const { return entry != nullptr; }
    };

    /// `cache` may be null, and then no search is waited for.
    InFlightSearches(const SourceRef& source, Cache* cache) : source_(source), cache_(cache) {}

    /// Not granted if another statement is fetching all that is wanted of one of its native queries, or so
    /// much that a remainder may do. While the source `is_learning`, a worker waits for any search of
    /// another.
    Claim claim(const StatementContext& context, const PlannedSearch& planned, bool is_learning);

private:
    struct Entry {
        const RequestBudget* budget;
        std::vector<Region> regions;
    };

    SourceRef source_;
    Cache* cache_;
    std::vector<std::weak_ptr<const Entry>> searches_;
};

}  // namespace formsql
