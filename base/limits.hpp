// The value that stands for "no limit".

#pragma once

#include <cstdint>
#include <limits>

namespace formsql {

/// A count of rows, pages, requests or bytes that means "no limit".
constexpr int64_t kUnlimited = std::numeric_limits<int64_t>::max();

}  // namespace formsql
