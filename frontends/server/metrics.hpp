// Metrics, the counters of what a server has done since it started, for Prometheus and for the console's
// chart. Thread-safe.
#pragma once

#include "base/mutex.hpp"
#include "cache/cache.hpp"
#include "mediator/execution/stats.hpp"

namespace formsql {

class Metrics {
public:
    void count_response(int status);
    void count_statement(const Stats& stats, Time now);

    /// Counts the requests that a failed statement sent.
    void count_requests(int64_t requests, Time now);

    /// Counts one request to the SPARQL proxy, which sent `requests` to the endpoint.
    void count_sparql(int64_t requests, Time now);

    /// The metrics in Prometheus's text format. `cache` may be null.
    std::string text(Cache* cache) const;

    /// A JSON array of running totals, [time in ms, requests sent, requests saved], for the seconds in which
    /// they changed. The older half is thinned when there are many.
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
    std::map<double, int64_t> durations_ FORMSQL_GUARDED_BY(mutex_);  // The key is each bucket's upper bound.
    int64_t statements_ FORMSQL_GUARDED_BY(mutex_) = 0;
    int64_t sparql_hits_ FORMSQL_GUARDED_BY(mutex_) = 0;
    int64_t sparql_forwarded_ FORMSQL_GUARDED_BY(mutex_) = 0;
    Stats sum_ FORMSQL_GUARDED_BY(mutex_);
    std::vector<Sample> samples_ FORMSQL_GUARDED_BY(mutex_);
};

}  // namespace formsql
