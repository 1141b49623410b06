#pragma once

#include <atomic>

#include "base/mutex.hpp"
#include "proxy/result_cache.hpp"
#include "web/sparql/results.hpp"

namespace formsql::sparql {

/// Provenance (Silvello and Dosso): the triples that past answers were made of, as a small graph that can
/// answer queries never seen. A cached solution gives its lineage with no request, so the graph is drawn from
/// the cache, when it is first wanted in an epoch. Thread-safe.
class Lineage {
public:
    struct Settings {
        double threshold = 0;  ///< a triple is kept if its impact, ln(1 + strikes), is above this
        int64_t epoch = 10;    ///< in queries
        size_t max_triples = 200'000;
    };

    Lineage(ResultCache& results, const Settings& settings) : results_(results), settings_(settings) {}

    void count_query() { ++queries_; }

    /// Some of the pattern's solutions, all of them true. Nothing if none is found.
    std::optional<Solutions> solve(const Pattern& pattern, const std::string& context,
                                   const ResultCache::Moment& now);

private:
    struct Graph {
        ResultCache::Moment drawn;
        Time oldest;
        int64_t epoch;
        std::multimap<Term, Triple> triples;  // by predicate
    };

    std::shared_ptr<const Graph> graph_for(const std::string& context, const ResultCache::Moment& now);
    Graph draw(const std::string& context, const ResultCache::Moment& now);

    ResultCache& results_;
    Settings settings_;
    std::atomic<int64_t> queries_ = 0;
    Mutex mutex_;
    std::map<std::string, std::shared_ptr<const Graph>> graphs_ FORMSQL_GUARDED_BY(mutex_);  // by context
};

}  // namespace formsql::sparql
