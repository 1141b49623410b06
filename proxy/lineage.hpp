// Lineage, which gives incomplete answers to queries that were never seen, from the triples that past answers
// were made of (their provenance; Silvello and Dosso). The triples are derived from cached solutions with no
// request, when they are first needed in an epoch. Thread-safe.
#pragma once

#include <atomic>

#include "base/mutex.hpp"
#include "proxy/result_cache.hpp"
#include "web/sparql/results.hpp"

namespace formsql::sparql {

class Lineage {
public:
    struct Settings {
        double threshold = 0;  ///< A triple is kept if its impact, ln(1 + uses), is above this.
        int64_t epoch = 10;    ///< The number of queries after which the triples are chosen again.
        size_t max_triples = 200'000;
    };

    Lineage(ResultCache& results, const Settings& settings) : results_(results), settings_(settings) {}

    void count_query() { ++queries_; }

    /// Returns some of the pattern's solutions, each of them correct, or nothing if it finds none.
    std::optional<Solutions> solve(const Pattern& pattern, const std::string& context,
                                   const ResultCache::Snapshot& now);

private:
    struct Graph {
        ResultCache::Snapshot built;
        Time oldest;
        int64_t epoch;
        std::multimap<Term, Triple> triples;  // The key is the predicate.
    };

    std::shared_ptr<const Graph> graph_for(const std::string& context, const ResultCache::Snapshot& now);
    Graph build_graph(const std::string& context, const ResultCache::Snapshot& now);

    ResultCache& results_;
    Settings settings_;
    std::atomic<int64_t> queries_ = 0;
    Mutex mutex_;
    // The key is the context.
    std::map<std::string, std::shared_ptr<const Graph>> graphs_ FORMSQL_GUARDED_BY(mutex_);
};

}  // namespace formsql::sparql
