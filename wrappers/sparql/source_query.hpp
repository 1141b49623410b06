#pragma once

#include <set>

#include "capabilities/forms/binding.hpp"
#include "wrappers/description/description.hpp"

// The queries that a source with format = "sparql" sends.

namespace formsql {

/// A description's `pattern`.
struct GraphPattern {
    std::string text;  ///< with its prefixes written out
    std::vector<std::string> variables;
    std::set<std::string> resources;  ///< those that are always bound, and never to a literal

    /// Throws a usage Error.
    static GraphPattern read(const std::string& text);
};

/// Gives a column the operators that a FILTER can serve, and keeps back values that stores read differently.
void fit_to_pattern(const GraphPattern& pattern, Column& column, const ColumnSpec& spec);

/// The variable that a count comes in.
constexpr std::string_view kCountVariable = "formsql_count";

/// The rows whose hash lies from `low` up to, but not including, `high`.
struct HashRange {
    static constexpr uint64_t kEnd = uint64_t{1} << 32U;

    uint64_t low = 0;
    uint64_t high = kEnd;
};

/// It gives at least the rows that `terms` ask for.
std::string select_query(const Description& description, const std::vector<Term>& terms,
                         HashRange range = {});
std::string count_query(const Description& description, const std::vector<Term>& terms);

}  // namespace formsql
