// InFlightSearches, the searches of one source that are in flight. Another statement, in this process or in
// another worker, can wait for one of them instead of sending it again. Not locked. Use it only in steps of
// the event loop.
#pragma once

#include "cache/cache.hpp"
#include "wrappers/planning/plan.hpp"
#include "wrappers/planning/statement_context.hpp"

namespace formsql {

class InFlightSearches {
public:
    /// The right to send a search. The search counts as in flight for as long as a granted claim is kept.
    struct Claim {
        std::shared_ptr<const void> entry = {};
        Coordinator::Lease lease = {};  ///< Null unless the cache has a Coordinator.
        Duration wait = {};             ///< If the claim was refused, how long to wait before retrying.

        bool granted() const { return entry != nullptr; }
    };

    /// `cache` may be null, and then no search is waited for.
    InFlightSearches(const SourceRef& source, Cache* cache) : source_(source), cache_(cache) {}

    /// Claims a search. The claim is refused if another statement is fetching all that is wanted of one of
    /// its native queries, or so much of one that a remainder may be enough. While the cost model
    /// `is_learning`, it is also refused if another worker has any search of this source in flight.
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
