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

/// `column LIKE pattern [ESCAPE escape]`, which ignores the case of ASCII letters.
PatternMatch like(Type type, std::string_view pattern, std::optional<char> escape = std::nullopt);

/// `column GLOB pattern`, which does not.
PatternMatch glob(Type type, std::string_view pattern);

}  // namespace formsql
