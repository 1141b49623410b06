#pragma once

#include "base/text/units.hpp"
#include "capabilities/regions/dnf.hpp"

namespace formsql {

/// What a statement's text says about the rows that one reference to a source can need.
/// The default says nothing.
struct Restriction {
    Dnf rows = Dnf::unknown();

    /// Hidden columns that a condition mentions, so that every search must bind them.
    std::vector<size_t> required = {};

    /// Any this many of `rows` will do.
    int64_t limit = kUnlimited;

    /// SQLite's planner can add nothing to `rows`.
    bool is_whole = false;

    /// False for a statement that was not parsed, whose literals only the planner has seen.
    bool is_analysed = false;
};

}  // namespace formsql
