// Durations, wall-clock times and monotonic instants.

#pragma once

#include <chrono>
#include <functional>

namespace formsql {

using Duration = std::chrono::milliseconds;

/// A wall-clock time, as the duration since 1970-01-01 UTC. It can be stored and compared among processes.
using Time = Duration;

/// A point on the monotonic clock, for timeouts and rates within one process.
using Instant = std::chrono::steady_clock::time_point;

/// Tells the wall-clock time. Tests replace it.
using Clock = std::function<Time()>;

Time system_time();

}  // namespace formsql
