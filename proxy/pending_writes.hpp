#pragma once

#include <condition_variable>
#include <list>
#include <thread>

#include "base/error.hpp"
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
    int64_t landings();

    /// Returns when no claim covers one of `slots`, and whether one did. It calls `watch` while it waits.
    bool wait_for(const std::vector<CacheSlot>& slots, const std::function<void()>& watch);

    /// Null if it is worth looking in the cache again: a claim has ended since `landings`, or covers a place.
    /// With no `landings` it is always granted.
    Claim claim(std::vector<CacheSlot> slots, std::optional<int64_t> landings);

    /// A thread of this does the work within a moment, so that no client waits for it.
    void store_later(Claim claim, std::function<void()> work);

    /// Returns when all work that has been put off so far is done.
    void settle();

private:
    using Lock = std::unique_lock<std::mutex>;

    std::list<Entry>::iterator covering(const std::vector<CacheSlot>& slots);
    void end(const Entry* entry);
    void store(Entry& entry, Lock& lock);
    void keep_storing(const std::stop_token& stop);

    Warn warn_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::condition_variable_any woken_;
    std::list<Entry> entries_;
    int64_t landings_ = 0;
    size_t waiting_ = 0;  // entries with work
    size_t storing_ = 0;
    std::jthread thread_;  // last, so that it stops first
};

}  // namespace formsql::sparql
