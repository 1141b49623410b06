// Parsing and formatting of durations, sizes and numbers. The parsers return nothing for an invalid text.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/limits.hpp"
#include "base/time.hpp"

namespace formsql {

/// Parses a duration such as "250ms", "30s", "5m", "1.5h" or "7d".
std::optional<Duration> parse_duration(std::string_view text);
std::string format_duration(Duration duration);

/// Parses a size in bytes: "900", "150KB", "2GB" (powers of 1,000), "64MiB" (powers of 1,024) or "unlimited".
std::optional<int64_t> parse_size(std::string_view text);
std::string format_size(int64_t bytes);

/// These two parse the whole of `text` as a finite decimal number.
std::optional<int64_t> parse_integer(std::string_view text);
std::optional<double> parse_real(std::string_view text);

}  // namespace formsql
