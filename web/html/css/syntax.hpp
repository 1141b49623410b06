// The syntax tree of a CSS selector, and the function that parses one.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace formsql::css {

struct Compound;

/// Compounds from left to right, as in "table > tr td".
using Chain = std::vector<Compound>;

/// The comma-separated alternatives of a selector.
using Chains = std::vector<Chain>;

/// One simple selector, such as "td", "[href]" or ":first-child".
struct Test {
    enum class Kind { Tag, Attribute, Nth, Not, Is, Has, Contains, Scope, Root, Empty, Checked };

    Kind kind = Kind::Tag;
    std::string name = {};
    /// An attribute test's operator: the character before '=', '=' itself, or 0 to test for presence.
    char op = 0;
    std::string value = {};
    bool ignore_case = false;
    int step = 0;  ///< An Nth test matches the positions step * n + first.
    int first = 1;
    bool from_end = false;
    bool of_type = false;
    Chains inner = {};
};

/// The tests that one element must pass, as in "td.price:first-child".
struct Compound {
    /// The relation to the compound on the left or, for the first compound, to the scope.
    char combinator = ' ';
    std::vector<Test> tests = {};
};

/// Throws a usage Error that shows where the text stops being a selector.
Chains parse(std::string_view text);

}  // namespace formsql::css
