#pragma once

#include <functional>

#include "wrappers/learn/draft/draft.hpp"

namespace formsql {

/// How the texts of a column are to be read.
struct Spelling {
    Type type = Type::Text;
    DraftLines lines = {};

    /// NULL for a text that means none, or does not fit.
    std::function<Value(const std::string&)> read = {};

    /// As a field is likely to take it.
    std::function<std::string(const Value&)> write = {};
};

/// The narrowest type that all of `texts` fit. In doubt, text: that is never wrong.
Spelling spelling_of(std::vector<std::string> texts, bool numbers_are_marked);

}  // namespace formsql
