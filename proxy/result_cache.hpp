#pragma once

#include <set>

#include "base/mutex.hpp"
#include "cache/cache.hpp"
#include "proxy/pattern_table.hpp"

namespace formsql::sparql {

/// The part of the cache that holds one endpoint's results, and what keeps it true across updates.
/// Thread-safe, also among processes.
class ResultCache {
public:
    /// When a query began. What it fetches is stored only if no update has begun or ended since.
    struct Moment {
        Time time;
        std::string updates;
    };

    struct Settings {
        Duration ttl;
        int64_t cap;  ///< the rows at which the endpoint cuts with no sign; 0 if that is not known
        Inverses inverses;
    };

    ResultCache(Cache& cache, std::string endpoint, Settings settings, Clock clock);

    Cache& cache() const { return cache_; }
    const Inverses& inverses() const { return settings_.inverses; }
    Time oldest_trusted() const { return clock_() - settings_.ttl + Duration(1); }
    Moment now() const;
    bool may_be_cut(int64_t rows) const;

    /// One for each canonical form; none if the conditions contradict each other.
    std::vector<CacheSlot> slots_of(const Pattern& pattern, const std::string& context);
    CacheSlot slot_of_answer(const Footprint& footprint, const std::string& context, const std::string& key);
    CacheSlot slot_of_object(const std::string& context, const std::string& key);

    /// Gives each view that contains the place to `take`, pinned and the smallest first, until that says yes.
    /// Returns that one, which counts as used, or null.
    ViewPtr find(const CacheSlot& slot, const std::function<bool(const View&)>& take);

    /// Returns the view's id, or 0 if it is not kept.
    ViewId put(const CacheSlot& slot, std::vector<Row> rows, const Footprint& footprint, const Moment& begun);

    /// These two stand around an update, and each removes all that it may change. In between, and for
    /// `longest` if the end never comes, nothing is stored. The first returns what the second takes.
    Time begin_update(const Footprint& changes, Duration longest);
    void end_update(const Footprint& changes, Time closed_until);

    /// Those that have views.
    std::vector<std::shared_ptr<const PatternTable>> tables(const std::vector<StoredSource>& stored);

private:
    std::shared_ptr<const PatternTable> table(PatternTable::Holds holds, const Shape& shape);
    void update(const Footprint& changes, const std::function<void(std::set<Time>&)>& change_holds);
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
