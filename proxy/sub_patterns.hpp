#pragma once

#include "base/mutex.hpp"
#include "proxy/result_cache.hpp"
#include "web/sparql/results.hpp"

namespace formsql::sparql {

/// Intermediate results (Yang and Wu): answers a pattern from cached parts of it, and chooses parts to keep.
/// Thread-safe.
class SubPatterns {
public:
    /// What it needs of the query in hand.
    class Means {
    public:
        virtual ~Means() = default;

        /// These give all solutions, or nothing. `values` is a VALUES block, or empty; with none, it is kept.
        virtual std::optional<Solutions> find_part(const Pattern& part) = 0;
        virtual std::optional<Solutions> fetch_part(const Pattern& part, const std::string& values) = 0;
    };

    /// Work that takes the endpoint less than `slow` is not worth a request, or a longer query, to save.
    SubPatterns(ResultCache& results, SourceId metadata_id, Duration slow);

    std::optional<Solutions> solve(const Pattern& pattern, Means& means);

    /// Its solutions are on their way to the cache, and took the endpoint this long.
    void note_kept(const Pattern& pattern, Duration cost);

    /// It was sent whole. A part that two slow patterns share is fetched when a third has it.
    void note_miss(const Pattern& pattern, Duration cost);

    /// Writes down which parts may be cached, for the next process.
    void save();

private:
    using Subset = unsigned;  // a bit for each triple

    struct Known {
        Subset triples;
        bool is_slow;
    };

    std::vector<Known> known_parts(const Pattern& pattern);
    std::optional<Pattern> take_due_part(const Pattern& pattern);
    std::optional<Solutions> solve_from(const Pattern& pattern, const std::vector<Known>& parts,
                                        Means& means) const;

    ResultCache& results_;
    SourceId metadata_id_;
    Duration slow_;
    Mutex mutex_;
    // Says whether each stored pattern was slow, by a hash of its predicates. It spares look-ups in the
    // cache.
    std::map<uint64_t, bool> kept_ FORMSQL_GUARDED_BY(mutex_);
    bool unsaved_ FORMSQL_GUARDED_BY(mutex_) = false;
    std::map<std::string, std::set<std::string>> sharers_
        FORMSQL_GUARDED_BY(mutex_);  // by part: the slow patterns that had it
    std::set<std::string> due_ FORMSQL_GUARDED_BY(mutex_);
    std::set<std::string> tried_ FORMSQL_GUARDED_BY(mutex_);
};

}  // namespace formsql::sparql
