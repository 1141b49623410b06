#pragma once

#include "base/mutex.hpp"
#include "cache/cache.hpp"
#include "mediator/execution/stats.hpp"

namespace formsql {

/// What a server has done since it started. Thread-safe.
class Metrics {
public:
    void note_response(int status);
    void note_statement(const Stats& stats, Time now);

    /// Requests of a statement that then failed.
    void note_requests(int64_t requests, Time now);

    /// A request to the proxy, and how many it sent on.
    void note_sparql(int64_t requests, Time now);

    /// In Prometheus's text format. `cache` may be null.
    std::string text(Cache* cache) const;

    /// JSON: [time in ms, requests sent, requests saved] with running totals, for the seconds in which they
    /// changed. The older half is thinned when there are many.
    std::string history() const;

private:
    struct Sample {
        Time at;
        int64_t sent;
        int64_t saved;
    };

    void add_sample(Time now) FORMSQL_REQUIRES(mutex_);

    mutable Mutex mutex_;
    std::map<int, int64_t> responses_ FORMSQL_GUARDED_BY(mutex_);
    std::map<double, int64_t> durations_ FORMSQL_GUARDED_BY(mutex_);  // by the upper bound of each bucket
    int64_t statements_ FORMSQL_GUARDED_BY(mutex_) = 0;
    int64_t sparql_hits_ FORMSQL_GUARDED_BY(mutex_) = 0;
    int64_t sparql_forwarded_ FORMSQL_GUARDED_BY(mutex_) = 0;
    Stats sum_ FORMSQL_GUARDED_BY(mutex_);
    std::vector<Sample> samples_ FORMSQL_GUARDED_BY(mutex_);
};

}  // namespace formsql
