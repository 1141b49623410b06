// The value that stands for "no limit".

#pragma once

#include <cstdint>
#include <limits>

namespace formsql {

/// As a count of rows, pages, requests or bytes: there is no limit.
constexpr int64_t kUnlimited = std::numeric_limits<int64_t>::max();

}  // namespace formsql
