// CostModel, which learns what the searches of one source cost and how often users return to the same rows.
// Widening asks it whether a wide search would pay. No answer depends on it, only the number of requests.
#pragma once

#include "base/mutex.hpp"
#include "cache/cache.hpp"
#include "wrappers/planning/cost_records.hpp"

#include <unordered_set>

namespace formsql {

/// What is expected of a wide search. cost_records.hpp defines the terms.
struct CostEstimate {
    std::optional<double> pages;
    bool pages_are_measured = false;  ///< Otherwise they are the average for its shape.
    double spent = 0;                 ///< The requests paid so far for narrower searches under it.
    double future_requests = 0;       ///< The requests that such searches will take after this statement.
    /// The factor by which the search may turn out larger than average and still pay, since a large one also
    /// replaces more and costlier narrow searches. It is 1 unless users return and an average search pays.
    double leeway = 1;
};

/// The records are stored in the cache's metadata, where all processes add to them. Thread-safe.
class CostModel {
public:
    /// `cache` may be null, and then nothing fetched now saves a later request.
    CostModel(const SourceRef& source, Cache* cache, const Clock& clock);
    CostModel(const CostModel&) = delete;
    CostModel& operator=(const CostModel&) = delete;
    ~CostModel();

    /// The rows of a full page; 0 if none has been seen.
    int64_t page_size();
    /// The average requests of a search; 1 before the first.
    double requests_per_search();
    /// What one page of results takes up in the cache; 0 before the first.
    double bytes_per_page();
    /// Whether so little is known that it is worth waiting to see what another worker's search shows.
    bool is_new();
    CostEstimate estimate(const Region& wide);

    void observe_search(int64_t pages, int64_t page_size, const std::vector<Row>& rows, bool is_narrow);
    void observe_narrow_requests(const Region& wide, double requests);
    void observe_other_workers(int64_t count);
    void observe_pages(const Region& wide, int64_t pages);
    /// Records that a view of `wide` has answered `native`, which would otherwise have been sent.
    void observe_saving(const Region& wide, const Region& native);

    /// Adds this process's observations to the stored records, and picks up those of other processes.
    void save();

private:
    void observe(CostObservation observation) FORMSQL_REQUIRES(mutex_);

    SourceRef source_;
    Cache* cache_;
    Clock clock_;

    Mutex mutex_;
    CostRecords records_ FORMSQL_GUARDED_BY(mutex_);
    std::vector<CostObservation> unsaved_ FORMSQL_GUARDED_BY(mutex_);
    // The hashes of the native queries whose saving has been counted.
    std::unordered_set<uint64_t> savings_counted_ FORMSQL_GUARDED_BY(mutex_);
};

}  // namespace formsql
