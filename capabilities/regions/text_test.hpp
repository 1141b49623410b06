#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

namespace formsql {

/// A condition on a text that is not a range: what search boxes, LIKE and GLOB ask.
struct TextTest {
    enum class Kind : uint8_t { Equals, Prefix, Contains };

    /// Canonical: a text that ignores case is kept in lower case, and one with no letters ignores case.
    static TextTest make(Kind kind, std::string_view text, bool ignore_case);

    TextTest negation() const;

    bool passes(std::string_view value) const;

    /// Whether every text that passes this also passes `other`. Errs towards false.
    bool implies(const TextTest& other) const;

    auto operator<=>(const TextTest& other) const = default;

    Kind kind = Kind::Contains;
    std::string text;
    bool ignore_case = false;
    bool negated = false;
};

}  // namespace formsql
