#include "proxy/request_queue.hpp"

#include <algorithm>

#include "base/time.hpp"

namespace formsql::sparql {

RequestQueue::Place RequestQueue::join() {
    const MutexLock lock(mutex_);
    return {&has_turn_.emplace_back(has_turn_.size() < max_at_once_),
            [this](const bool* place) { leave(place); }};
}

void RequestQueue::leave(const bool* place) {
    const MutexLock lock(mutex_);
    has_turn_.remove_if([&](const bool& entry) { return &entry == place; });
    std::fill_n(has_turn_.begin(), std::min(has_turn_.size(), max_at_once_), true);
    advanced_.notify_all();
}

RequestQueue::Place RequestQueue::wait_for_turn(const std::function<void()>& watch) {
    constexpr Duration kLongestWait{50};
    Place place = join();
    const MutexLock lock(mutex_);
    while (!*place) {
        watch();
        advanced_.wait_for(mutex_, kLongestWait);
    }
    return place;
}

}  // namespace formsql::sparql
