// Parses the value of a Refresh header, or of <meta http-equiv="refresh">, by the "shared declarative refresh
// steps" of the HTML standard.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/time.hpp"

namespace formsql {

struct Refresh {
    Duration delay;
    std::string reference;  ///< It is not resolved yet. If it is empty, the page itself is meant.

    bool operator==(const Refresh& other) const = default;
};

/// Returns nothing for a value that browsers ignore.
std::optional<Refresh> parse_refresh(std::string_view value);

}  // namespace formsql
