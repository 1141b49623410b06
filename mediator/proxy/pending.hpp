#pragma once

#include <condition_variable>
#include <deque>
#include <list>
#include <thread>

#include "mediator/proxy/table.hpp"
#include "wrappers/rule_book.hpp"

namespace formsql::sparql {

/// Answers that are on their way to the cache: asked for, or already given to their client and waiting to be
/// stored by a thread of this. A query that one of them covers waits for it. Thread-safe.
class Pending {
public:
    /// The places count as pending for as long as it is kept.
    using Claim = std::shared_ptr<const void>;

    explicit Pending(Warn warn);

    /// Stores all that is waiting.
    ~Pending();

    /// Changes whenever a claim ends.
    int64_t landings();

    /// Waits for any claim that covers one of `places`, calling `watch` meanwhile. Returns whether there was
    /// one.
    bool wait_for(const std::vector<Place>& places, const std::function<void()>& watch);

    /// Null if it is worth looking in the cache again: a claim has ended since `landings`, or covers a place.
    /// With no `landings` it is always granted.
    Claim claim(std::vector<Place> places, std::optional<int64_t> landings);

    /// The work is put off for a moment, so that it falls into the next wait for the endpoint.
    void store_later(Claim claim, std::function<void()> work);
    void hurry();

    /// Returns when all work that has been put off so far is done.
    void settle();

private:
    bool covers(const std::vector<Place>& places) const;
    void keep_storing();

    Warn warn_;
    std::mutex mutex_;
    std::condition_variable landed_;
    std::condition_variable woken_;
    std::list<std::vector<Place>> claims_;
    int64_t landings_ = 0;
    std::deque<std::pair<Claim, std::function<void()>>> work_;
    int64_t works_taken_ = 0;
    int64_t works_done_ = 0;
    bool hurried_ = false;
    bool ending_ = false;
    std::thread thread_;
};

}  // namespace formsql::sparql
