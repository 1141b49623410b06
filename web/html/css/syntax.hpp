#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace formsql::css {

struct Compound;

/// Compounds from left to right, as in "table > tr td".
using Chain = std::vector<Compound>;

/// Chains that commas separate.
using Chains = std::vector<Chain>;

struct Test {
    enum class Kind { Tag, Attribute, Nth, Not, Is, Has, Contains, Scope, Root, Empty, Checked };

    Kind kind = Kind::Tag;
    std::string name = {};
    char op = 0;  ///< of an attribute: the character before '=', '=' itself, or 0 for its presence
    std::string value = {};
    bool ignore_case = false;
    int step = 0;  ///< an Nth takes the positions step * n + first
    int first = 1;
    bool from_end = false;
    bool of_type = false;
    Chains inner = {};
};

struct Compound {
    char combinator = ' ';  ///< how it stands to the compound on its left, or the first to the scope
    std::vector<Test> tests = {};
};

/// Throws a usage Error that shows where the text stops being a selector.
Chains parse(std::string_view text);

}  // namespace formsql::css
