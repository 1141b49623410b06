// ResultCache, the part of the cache that holds the results of one SPARQL endpoint. It keeps them correct
// across updates: it removes the views that an update may change, and stores no result that raced with one.
// It is safe to use from several threads and processes.
#pragma once

#include <set>

#include "base/mutex.hpp"
#include "cache/cache.hpp"
#include "proxy/pattern_table.hpp"

namespace formsql::sparql {

class ResultCache {
public:
    /// The time and the state of updates when a query began. The query's result is stored only if no update
    /// has begun or ended since.
    struct Snapshot {
        Time time;
        std::string updates;
    };

    struct Settings {
        Duration ttl;
        int64_t cap;  ///< The row count at which the endpoint silently truncates answers; 0 if unknown.
        Inverses inverses;
    };

    ResultCache(Cache& cache, std::string endpoint, Settings settings, Clock clock);

    Cache& cache() const { return cache_; }
    const Inverses& inverses() const { return settings_.inverses; }
    Time oldest_trusted() const { return clock_() - settings_.ttl + Duration(1); }
    Snapshot now() const;
    bool may_be_cut(int64_t rows) const;

    /// The slots for a pattern's solutions: one for each canonical form, or none if its conditions contradict
    /// each other.
    std::vector<CacheSlot> slots_of(const Pattern& pattern, const std::string& context);
    CacheSlot slot_of_answer(const Footprint& footprint, const std::string& context, const std::string& key);
    CacheSlot slot_of_object(const std::string& context, const std::string& key);

    /// Offers the views that contain `slot` to `take`, pinned and smallest first, until it returns true.
    /// Returns the accepted view and counts a use of it, or returns null.
    ViewPtr find(const CacheSlot& slot, const std::function<bool(const View&)>& take);

    /// Stores `rows` as a view. Returns the view's id, or 0 if it is not kept.
    ViewId put(const CacheSlot& slot, std::vector<Row> rows, const Footprint& footprint,
               const Snapshot& begun);

    /// Call these before and after an update. Each removes the views that the update may change. Nothing is
    /// stored between the calls, or for `longest` if the second never comes. Pass the result of
    /// begin_update() as `closed_until`.
    Time begin_update(const Footprint& changes, Duration longest);
    void end_update(const Footprint& changes, Time closed_until);

    /// The PatternTables of this endpoint among the `stored` sources.
    std::vector<std::shared_ptr<const PatternTable>> tables(const std::vector<StoredSource>& stored);

private:
    std::shared_ptr<const PatternTable> table(PatternTable::Holds holds, const Shape& shape);
    void update(const Footprint& changes, const std::function<void(std::set<Time>&)>& change_deadlines);
    void remove_touched(const Cache::Editor& editor, const PatternTable& table,
                        const Footprint& changes) const;

    Cache& cache_;
    std::string endpoint_;
    Settings settings_;
    Clock clock_;
    SourceId metadata_id_;
    Mutex mutex_;
    std::map<std::pair<PatternTable::Holds, Shape>, std::shared_ptr<const PatternTable>> tables_
        FORMSQL_GUARDED_BY(mutex_);
};

}  // namespace formsql::sparql
