// Cache, the semantic cache: a Store of views that a replacement Policy keeps within a budget. It is
// thread-safe. Reading writes nothing to the store: uses of views are counted in memory, and recorded with
// the next change or by the destructor.
#pragma once

#include <map>

#include "base/mutex.hpp"
#include "cache/replacement/policy.hpp"
#include "cache/views/recent_views.hpp"

namespace formsql {

/// A view as `cache list` shows it.
struct ListedView {
    std::string source;
    std::string condition;
    ViewPtr view;
    Usage usage;
};

class Cache {
public:
    Cache(std::unique_ptr<Store> store, std::unique_ptr<Policy> policy, int64_t budget);
    Cache(const Cache&) = delete;
    Cache& operator=(const Cache&) = delete;
    ~Cache();

    int64_t budget() const { return budget_; }
    std::string label() const { return label_; }

    /// The store's Coordinator; null if it has none.
    Coordinator* coordinator() const { return coordinator_; }

    /// Makes later calls see every change that other processes have committed so far. Without it they may see
    /// only some.
    void catch_up();

    /// Up to `limit` views, fetched at `since` or later, that stand in `relation` to `region`.
    std::vector<ViewPtr> find(const SourceRef& source, const Region& region, Relation relation, size_t limit,
                              Time since);

    /// A pinned view of the one row with this key, if it was fetched at `since` or later; else null.
    ViewPtr find_key(const SourceRef& source, const Row& key, Time since);
    ViewPtr pin(const SourceRef& source, const ViewPtr& view) { return pin(view, source.schema->size()); }
    /// Returns `view` with its rows, which must have `width` values each. Returns null if the view is gone,
    /// or is damaged and has other rows.
    ViewPtr pin(const ViewPtr& view, size_t width);

    /// Counts a cache hit on a view, in memory.
    void count_use(ViewId id);

    /// The view's usage, including the hits not yet recorded in the store; nothing if the view is gone.
    std::optional<Usage> usage(ViewId id);

    /// Stores pinned views, each in place of any with the same region, and evicts others to make room. A view
    /// larger than the whole budget is not kept. Kept or not, each corrects the older views that it overlaps,
    /// and those that hold an older row with one of its keys.
    void add(const SourceRef& source, const std::vector<ViewPtr>& views);

    std::optional<std::string> metadata(SourceId source, std::string_view name);
    void set_metadata(SourceId source, const std::map<std::string, std::string>& entries);

    /// Access to the cache within one write transaction, which no other change can interleave with.
    class Editor {
    public:
        explicit Editor(Cache& cache) : cache_(cache) {}

        /// Stores a pinned view in place of any older one with the same region, and evicts others to make
        /// room. Unlike Cache::add, it does not look at the rows, so they need not have the source's columns.
        /// Returns the view's id, or 0 if it is not kept.
        ViewId put(const SourceRef& source, const View& view) const;
        void remove(ViewId id) const;
        /// All views that intersect `region`, whatever their age.
        std::vector<ViewPtr> overlapping(const SourceRef& source, const Region& region) const;
        std::vector<StoredSource> sources() const;
        std::optional<std::string> metadata(SourceId source, std::string_view name) const;
        void set_metadata(SourceId source, std::string_view name, const std::string& value) const;

    private:
        Cache& cache_;
    };

    /// Calls `change` in one write transaction. The cache is locked meanwhile, so `change` must use only the
    /// Editor.
    void edit(const std::function<void(const Editor&)>& change);

    /// The sources that have views.
    std::vector<StoredSource> sources();

    /// Pins and visits each view of `source` that was fetched at `since` or later.
    void for_each_view(const SourceRef& source, Time since, const std::function<void(const View&)>& visit);

    /// Removes views of the source called `name`: those of `current` that intersect one of `regions` or hold
    /// a row in one, and all those fetched under other descriptions or identities. No search begun before
    /// `now` will be stored afterwards. Returns the number of views removed.
    int64_t invalidate(const std::string& name, SourceId current, const std::vector<Region>& regions,
                       Time now);

    /// Checks the store, and returns a message for each problem found.
    std::vector<std::string> verify();

    std::vector<ListedView> list();
    StoreTotals totals();

    /// Removes everything. No search begun before `now` will be stored afterwards.
    void clear(Time now);

private:
    static constexpr size_t kAll = std::numeric_limits<int32_t>::max();

    struct Uses {
        int64_t count = 0;
        int64_t last = 0;
    };

    void write(const std::function<void()>& change) FORMSQL_REQUIRES(mutex_);
    void check_store_version() FORMSQL_REQUIRES(mutex_);
    std::vector<ViewPtr> search(const SourceRef& source, const Region& region, Relation relation,
                                size_t limit, Time since) FORMSQL_REQUIRES(mutex_);
    const std::vector<ViewId>* few_candidates(const SourceRef& source, const Region& region,
                                              Relation relation) FORMSQL_REQUIRES(mutex_);
    ViewPtr view_by_id(ViewId id) FORMSQL_REQUIRES(mutex_);
    ViewPtr with_rows(const ViewPtr& view, size_t width) FORMSQL_REQUIRES(mutex_);
    Time time_in_metadata(std::string_view name) FORMSQL_REQUIRES(mutex_);
    bool was_invalidated(const SourceRef& source, const View& view) FORMSQL_REQUIRES(mutex_);
    bool meets_any(const ViewPtr& view, size_t width, const std::vector<Region>& regions)
        FORMSQL_REQUIRES(mutex_);
    ViewId insert(const SourceRef& source, const View& view) FORMSQL_REQUIRES(mutex_);
    bool correct_overlapping(const SourceRef& source, const View& view) FORMSQL_REQUIRES(mutex_);
    bool correct(const SourceRef& source, const ViewPtr& other, const View& view) FORMSQL_REQUIRES(mutex_);
    void correct_moved_rows(const SourceRef& source, const View& view) FORMSQL_REQUIRES(mutex_);
    void move_row(const SourceRef& source, const Row& old, const Row& now) FORMSQL_REQUIRES(mutex_);
    void replace_rows(const SourceRef& source, const View& view, std::vector<Row> rows)
        FORMSQL_REQUIRES(mutex_);
    void record_use(ViewId id, int64_t hits) FORMSQL_REQUIRES(mutex_);
    void record_pending_uses() FORMSQL_REQUIRES(mutex_);
    void remove(ViewId id) FORMSQL_REQUIRES(mutex_);
    void start_scoring() FORMSQL_REQUIRES(mutex_);
    void make_room(ViewId newest, Time now) FORMSQL_REQUIRES(mutex_);

    const int64_t budget_;
    const std::string label_;
    Coordinator* const coordinator_;

    // One mutex guards everything, and is held while the store is read or written.
    Mutex mutex_;
    std::unique_ptr<Store> store_ FORMSQL_GUARDED_BY(mutex_);
    std::unique_ptr<Policy> policy_ FORMSQL_GUARDED_BY(mutex_);

    RecentViews recent_ FORMSQL_GUARDED_BY(mutex_);
    // The store's version when the searches in recent_ were made.
    int64_t version_ FORMSQL_GUARDED_BY(mutex_) = 0;
    std::unordered_map<ViewId, Uses> pending_uses_ FORMSQL_GUARDED_BY(mutex_);
    int64_t uses_counted_ FORMSQL_GUARDED_BY(mutex_) = 0;
    int64_t tick_ FORMSQL_GUARDED_BY(mutex_) = 0;  // This and is_scoring_ are valid only during write().
    bool is_scoring_ FORMSQL_GUARDED_BY(mutex_) = false;
    bool has_enforced_budget_ FORMSQL_GUARDED_BY(mutex_) = false;
};

}  // namespace formsql
