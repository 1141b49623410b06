#pragma once

#include <condition_variable>
#include <list>
#include <thread>

#include "base/error.hpp"
#include "base/mutex.hpp"
#include "proxy/pattern_table.hpp"

namespace formsql::sparql {

/// Answers that are on their way to the cache: asked for, or already given to their client and waiting to be
/// stored. A query that one of them covers waits for it, or stores it. Thread-safe.
class PendingWrites {
    struct Entry {
        std::vector<CacheSlot> slots;
        std::function<void()> work = {};  ///< set while it waits to be stored
    };

public:
    /// The places count as pending for as long as it is kept.
    using Claim = std::unique_ptr<Entry, std::function<void(Entry*)>>;

    explicit PendingWrites(Warn warn);

    /// Stores all that is waiting.
    ~PendingWrites();

    /// Changes whenever a claim ends.
    int64_t claims_ended();

    /// Returns when no claim covers one of `slots`, and whether one did. It calls `watch` while it waits.
    bool wait_for(const std::vector<CacheSlot>& slots, const std::function<void()>& watch);

    /// Null if it is worth looking in the cache again: a claim has ended since `landings`, or covers a place.
    /// With no `landings` it is always granted.
    Claim claim(std::vector<CacheSlot> slots, std::optional<int64_t> claims_ended);

    /// A thread of this does the work within a moment, so that no client waits for it.
    void store_later(Claim claim, std::function<void()> work);

    /// Returns when all work that has been put off so far is done.
    void settle();

private:
    std::list<Entry>::iterator covering(const std::vector<CacheSlot>& slots) FORMSQL_REQUIRES(mutex_);
    void end(const Entry* entry) FORMSQL_REQUIRES(mutex_);
    void store(Entry& entry) FORMSQL_REQUIRES(mutex_);
    bool wait_for_work(const std::stop_token& stop);
    void keep_storing(const std::stop_token& stop);

    Warn warn_;
    Mutex mutex_;
    std::condition_variable_any changed_;
    std::condition_variable_any woken_;
    std::list<Entry> entries_ FORMSQL_GUARDED_BY(mutex_);
    int64_t claims_ended_ FORMSQL_GUARDED_BY(mutex_) = 0;
    size_t waiting_ FORMSQL_GUARDED_BY(mutex_) = 0;  // entries with work
    size_t storing_ FORMSQL_GUARDED_BY(mutex_) = 0;
    std::jthread thread_;  // last, so that it stops first
};

}  // namespace formsql::sparql
