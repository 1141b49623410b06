// Spelling, the type of a column and the way its values are written, which `learn` infers from the texts of
// its cells.
#pragma once

#include <functional>

#include "authoring/learn/draft/draft.hpp"

namespace formsql {

struct Spelling {
    Type type = Type::Text;
    DraftLines lines = {};

    /// Reads a cell. Returns NULL for a text that marks a missing value, or does not fit the type.
    std::function<Value(const std::string&)> read = {};

    /// Writes a value in the way that a form field is likely to accept.
    std::function<std::string(const Value&)> write = {};
};

/// The spelling with the narrowest type that all of `texts` fit. In doubt it is text, which is never wrong.
Spelling spelling_of(std::vector<std::string> texts, bool numbers_are_marked);

}  // namespace formsql
