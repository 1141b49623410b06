// PendingWrites, the answers that are on their way to the cache: those requested from the endpoint, and those
// already sent to their client and queued to be stored. A query that one of them covers waits for it, or
// stores it itself, instead of asking the endpoint again. Thread-safe.
#pragma once

#include <condition_variable>
#include <list>
#include <thread>

#include "base/error.hpp"
#include "base/mutex.hpp"
#include "proxy/pattern_table.hpp"

namespace formsql::sparql {

class PendingWrites {
    struct Entry {
        std::vector<CacheSlot> slots;
        std::function<void()> work = {};  ///< Stores the answer. It is set only while the entry is queued.
    };

public:
    /// A handle that keeps its cache slots pending until it is destroyed or its answer is stored.
    using Claim = std::unique_ptr<Entry, std::function<void(Entry*)>>;

    explicit PendingWrites(Warn warn);

    /// Stores all queued answers.
    ~PendingWrites();

    /// The number of claims that have ended.
    int64_t claims_ended();

    /// Waits until no claim covers any of `slots`, calling `watch` meanwhile. Returns whether one did.
    bool wait_for(const std::vector<CacheSlot>& slots, const std::function<void()>& watch);

    /// Claims `slots`. Returns null if the caller should look in the cache again, because a claim has ended
    /// since `claims_ended` was read, or covers one of the slots. Without `claims_ended`, it always succeeds.
    Claim claim(std::vector<CacheSlot> slots, std::optional<int64_t> claims_ended);

    /// Queues `work` for a background thread, so that the client does not wait. If the queue is full, runs it
    /// at once.
    void store_later(Claim claim, std::function<void()> work);

    /// Returns when all the work queued so far is done.
    void flush();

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
    size_t waiting_ FORMSQL_GUARDED_BY(mutex_) = 0;  // This counts the entries that have work.
    size_t storing_ FORMSQL_GUARDED_BY(mutex_) = 0;
    std::jthread thread_;  // It is declared last, so that it stops first.
};

}  // namespace formsql::sparql
