// SubPatterns, the reuse of intermediate results (Yang and Wu). It answers a graph pattern by joining cached
// parts of it, and chooses which parts are worth fetching and caching. Thread-safe.
#pragma once

#include "base/mutex.hpp"
#include "proxy/result_cache.hpp"
#include "web/sparql/results.hpp"

namespace formsql::sparql {

class SubPatterns {
public:
    /// Gets the solutions of parts on behalf of the current query.
    class PartProvider {
    public:
        virtual ~PartProvider() = default;

        /// Returns all solutions of `part` from the cache, or nothing.
        virtual std::optional<Solutions> find_part(const Pattern& part) = 0;
        /// Returns all solutions of `part` from the endpoint, or nothing. `values` is a VALUES block that
        /// restricts them. If it is empty, the solutions are also cached.
        virtual std::optional<Solutions> fetch_part(const Pattern& part, const std::string& values) = 0;
    };

    /// A pattern that takes the endpoint less than `slow` is not worth an extra request or a longer query.
    SubPatterns(ResultCache& results, SourceId metadata_id, Duration slow);

    std::optional<Solutions> solve(const Pattern& pattern, PartProvider& provider);

    /// Records that the pattern's solutions are being cached, and that they took the endpoint `cost`.
    void record_cached(const Pattern& pattern, Duration cost);

    /// Records that the pattern was sent whole. A part that two slow patterns share is fetched when a third
    /// query contains it.
    void record_miss(const Pattern& pattern, Duration cost);

    /// Saves in the cache's metadata which parts may be cached, for later processes.
    void save();

private:
    using Subset = unsigned;  // It has one bit for each triple.

    struct KnownPart {
        Subset triples;
        bool is_slow;
    };

    std::vector<KnownPart> known_parts(const Pattern& pattern);
    std::optional<Pattern> take_due_part(const Pattern& pattern);
    std::optional<Solutions> solve_from(const Pattern& pattern, const std::vector<KnownPart>& parts,
                                        PartProvider& provider) const;

    ResultCache& results_;
    SourceId metadata_id_;
    Duration slow_;
    Mutex mutex_;
    // Whether each cached pattern was slow, by a hash of its predicates. This avoids look-ups in the cache.
    std::map<uint64_t, bool> kept_ FORMSQL_GUARDED_BY(mutex_);
    bool unsaved_ FORMSQL_GUARDED_BY(mutex_) = false;
    // The slow patterns that contained each part.
    std::map<std::string, std::set<std::string>> sharers_ FORMSQL_GUARDED_BY(mutex_);
    // The parts to fetch when a query next contains them.
    std::set<std::string> due_ FORMSQL_GUARDED_BY(mutex_);
    std::set<std::string> tried_ FORMSQL_GUARDED_BY(mutex_);
};

}  // namespace formsql::sparql
