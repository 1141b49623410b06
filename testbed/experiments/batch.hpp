// Helpers for a long batch of replays: a progress bar, and a parallel loop.
#pragma once

#include <atomic>

#include "testbed/experiments/replay.hpp"

namespace formsql {

/// Shows progress on standard error: a bar if that is a terminal, else a line at each tenth. It is
/// thread-safe.
class ProgressBar {
public:
    explicit ProgressBar(int64_t total) : total_(std::max<int64_t>(1, total)) {}
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar();

    ProgressCallback tick() {
        return [this] { advance(); };
    }

private:
    void advance();

    int64_t total_;
    std::atomic<int64_t> done_ = 0;
    Instant start_ = std::chrono::steady_clock::now();
};

/// Calls `work` with each number below `count`, on up to `threads` threads. If a call throws, no more are
/// started and the exception is rethrown.
void in_parallel(size_t count, size_t threads, const std::function<void(size_t)>& work);

}  // namespace formsql
