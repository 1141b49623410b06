// RequestQueue, which lets a fixed number of threads send a request at once. The others wait in the order of
// their arrival. Thread-safe.
#pragma once

#include <condition_variable>
#include <functional>
#include <list>
#include <memory>

#include "base/mutex.hpp"

namespace formsql::sparql {

class RequestQueue {
public:
    /// A handle that keeps its place in the queue until it is destroyed.
    using Place = std::unique_ptr<bool, std::function<void(bool*)>>;

    explicit RequestQueue(size_t max_at_once) : max_at_once_(max_at_once) {}

    /// Waits for the caller's turn, calling `watch` meanwhile, which may throw.
    Place wait_for_turn(const std::function<void()>& watch);

private:
    Place join();
    void leave(const bool* place);

    size_t max_at_once_;
    Mutex mutex_;
    std::condition_variable_any advanced_;
    std::list<bool> has_turn_ FORMSQL_GUARDED_BY(mutex_);  // It has an entry for each Place, oldest first.
};

}  // namespace formsql::sparql
