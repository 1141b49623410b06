// Translates LIKE and GLOB patterns into constraints.
#pragma once

#include <optional>
#include <string_view>

#include "capabilities/regions/constraint.hpp"

namespace formsql {

/// The values that a pattern matches or, if it is not `exact`, more than those.
struct PatternMatch {
    Constraint constraint;
    bool exact;
};

/// The values that satisfy `column LIKE pattern [ESCAPE escape]`. LIKE ignores the case of ASCII letters.
PatternMatch like(Type type, std::string_view pattern, std::optional<char> escape = std::nullopt);

/// The values that satisfy `column GLOB pattern`. GLOB is case-sensitive.
PatternMatch glob(Type type, std::string_view pattern);

}  // namespace formsql
