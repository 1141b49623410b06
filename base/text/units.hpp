#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/limits.hpp"
#include "base/time.hpp"

namespace formsql {

/// "250ms", "30s", "5m", "1.5h", "7d".
std::optional<Duration> parse_duration(std::string_view text);
std::string format_duration(Duration duration);

/// "900", "150KB", "2GB" (powers of 1,000), "64MiB" (of 1,024) or "unlimited".
std::optional<int64_t> parse_size(std::string_view text);
std::string format_size(int64_t bytes);

/// The whole of `text` as a finite decimal number.
std::optional<int64_t> parse_integer(std::string_view text);
std::optional<double> parse_real(std::string_view text);

}  // namespace formsql
