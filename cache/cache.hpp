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

/// The semantic cache: a store kept within a budget by a policy. Thread-safe.
/// Reading writes nothing: uses are noted in memory, and recorded with the next change or at the end.
class Cache {
public:
    Cache(std::unique_ptr<Store> store, std::unique_ptr<Policy> policy, int64_t budget);
    Cache(const Cache&) = delete;
    Cache& operator=(const Cache&) = delete;
    ~Cache();

    int64_t budget() const { return budget_; }
    std::string label() const { return label_; }

    /// See Store.
    Coordinator* coordinator() const { return coordinator_; }

    /// From now on, all that other processes have changed so far is seen. Until then, some of it may be.
    void catch_up();

    /// Up to `most` views, fetched at `since` or later, that stand in `relation` to `region`.
    std::vector<ViewPtr> find(const SourceRef& source, const Region& region, Relation relation, size_t most,
                              Time since);

    /// See ViewFinder.
    ViewPtr find_key(const SourceRef& source, const Row& key, Time since);
    ViewPtr pin(const SourceRef& source, const ViewPtr& view) { return pin(view, source.schema->size()); }
    /// Pins a view whose rows have `width` values each. A view with other rows is damaged, and gives null.
    ViewPtr pin(const ViewPtr& view, size_t width);

    void count_use(ViewId id);

    /// With the uses noted here. Nothing if the view is gone.
    std::optional<Usage> usage(ViewId id);

    /// Stores pinned views, each in place of any with the same region, and evicts others to make room.
    /// One that is larger than the whole budget is not kept. Either way it corrects the older views that
    /// it overlaps, and those that hold an older row with one of its keys.
    void add(const SourceRef& source, const std::vector<ViewPtr>& views);

    std::optional<std::string> metadata(SourceId source, std::string_view name);
    void set_metadata(SourceId source, const std::map<std::string, std::string>& entries);

    /// The cache during one change, which no other change comes between.
    class Editor {
    public:
        explicit Editor(Cache& cache) : cache_(cache) {}

        /// Stores a pinned view in place of any older one with the same region, and evicts others to make
        /// room. Unlike Cache::add, it does not look at the rows, so they need not have the source's columns.
        /// Returns the view's id, or 0 if it is not kept.
        ViewId put(const SourceRef& source, const View& view) const;
        void remove(ViewId id) const;
        /// All views that meet `region`, whatever their age.
        std::vector<ViewPtr> overlapping(const SourceRef& source, const Region& region) const;
        std::vector<StoredSource> sources() const;
        std::optional<std::string> metadata(SourceId source, std::string_view name) const;
        void set_metadata(SourceId source, std::string_view name, const std::string& value) const;

    private:
        Cache& cache_;
    };

    void edit(const std::function<void(const Editor&)>& change);

    /// Those that have views.
    std::vector<StoredSource> sources();

    /// Visits, pinned, each view of a source that was fetched at `since` or later.
    void for_each_view(const SourceRef& source, Time since, const std::function<void(const View&)>& visit);

    /// Removes the views of the source with this name that meet one of `regions`, and all that it has under
    /// other descriptions or identities. No search begun before `now` is stored later. Returns how many went.
    int64_t invalidate(const std::string& name, SourceId current, const std::vector<Region>& regions,
                       Time now);

    /// What is wrong with the store, if anything.
    std::vector<std::string> verify();

    std::vector<ListedView> list();
    StoreTotals totals();
    void clear();

private:
    static constexpr size_t kAll = std::numeric_limits<int32_t>::max();

    struct Uses {
        int64_t count = 0;
        int64_t last = 0;
    };

    template <class Change>
    void write(Change change) FORMSQL_REQUIRES(mutex_);
    void notice_changes() FORMSQL_REQUIRES(mutex_);
    std::vector<ViewPtr> search(const SourceRef& source, const Region& region, Relation relation, size_t most,
                                Time since) FORMSQL_REQUIRES(mutex_);
    const std::vector<ViewId>* few_candidates(const SourceRef& source, const Region& region,
                                              Relation relation) FORMSQL_REQUIRES(mutex_);
    ViewPtr view_by_id(ViewId id) FORMSQL_REQUIRES(mutex_);
    ViewPtr with_rows(const ViewPtr& view, size_t width) FORMSQL_REQUIRES(mutex_);
    std::optional<Time> last_invalidation(const std::string& source_name) FORMSQL_REQUIRES(mutex_);
    bool was_invalidated(const SourceRef& source, const View& view) FORMSQL_REQUIRES(mutex_);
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
    int64_t version_ FORMSQL_GUARDED_BY(mutex_) = 0;  // of the store, when the searches in recent_ were made
    std::unordered_map<ViewId, Uses> pending_uses_ FORMSQL_GUARDED_BY(mutex_);
    int64_t uses_counted_ FORMSQL_GUARDED_BY(mutex_) = 0;
    int64_t tick_ FORMSQL_GUARDED_BY(mutex_) = 0;  // these two are valid while writing
    bool is_scoring_ FORMSQL_GUARDED_BY(mutex_) = false;
    bool has_fitted_ FORMSQL_GUARDED_BY(mutex_) = false;
};

/// The cache's views of one source that were fetched at `since` or later.
class CachedViews final : public ViewFinder {
public:
    CachedViews(Cache& cache, const SourceRef& source, Time since)
        : cache_(cache), source_(source), since_(since) {}

    std::vector<ViewPtr> find(const Region& region, Relation relation, size_t most) override {
        return cache_.find(source_, region, relation, most, since_);
    }
    ViewPtr find_key(const Row& key) override { return cache_.find_key(source_, key, since_); }
    ViewPtr pin(const ViewPtr& view) override { return cache_.pin(source_, view); }

private:
    Cache& cache_;
    SourceRef source_;
    Time since_;
};

}  // namespace formsql
