// TextTest, a condition on a text that is not a range: equals, starts with or contains, perhaps negated or
// ignoring case. Search boxes, LIKE and GLOB ask such conditions.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

namespace formsql {

struct TextTest {
    enum class Kind : uint8_t { Equals, Prefix, Contains };

    /// Makes a test in canonical form: if it ignores case its text is in lower case, and if its text has no
    /// letters it ignores case.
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
