// Replays a test set through a mediator with given cache settings, checks each answer, and measures the run.
#pragma once

#include "testbed/experiments/test_set.hpp"

namespace formsql {

/// The settings of one replay.
struct Trial {
    std::optional<int64_t> cache_size = kUnlimited;  ///< The budget in bytes; nothing for no cache.
    std::string policy = "lru";
    Matching matching = Matching::Extended;
    bool widen = false;

    /// If set, induced rules replace the description's. This is their number, as a percentage of the views
    /// that the cache ends with under extended matching.
    std::optional<double> knowledge = {};

    size_t window = 100;
};

/// The metrics of section 5.4 of Lee and Chu.
struct Outcome {
    struct Window {
        size_t end;  ///< The number of the window's last query.
        double mean_ms;
        double coverage;
    };

    std::string set;
    uint64_t seed;
    Trial trial;
    size_t queries = 0;
    int64_t requests = 0;
    int64_t bytes = 0;
    double mean_ms = 0;
    double coverage = 0;
    CacheStats cache_stats = {};
    int64_t views = 0;  ///< The number of views in the cache at the end.
    size_t rules = 0;
    std::vector<Window> windows = {};  ///< Each window starts a quarter of its length after the one before.

    /// The share of the native queries that had this match type, from 0 to 1.
    double share(MatchType type) const;

    /// The share of the partial matches that knowledge made complete.
    double knowledge_ratio() const;
};

/// Runs a test set through a new mediator. Throws a local Error if an answer differs from the uncached one.
Outcome replay(const TestSources& subject, const TestSet& set, const Trial& trial,
               const ProgressCallback& tick);

/// How many times replay() runs the test set, and so calls `tick` for each query.
inline int64_t replays_in(const Trial& trial) {
    return trial.knowledge > 0.0 ? 2 : 1;
}

}  // namespace formsql
