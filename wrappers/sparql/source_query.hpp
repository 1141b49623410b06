// Builds the SPARQL queries that a source with format = "sparql" sends, from the graph pattern in its
// description and the terms of a search.
#pragma once

#include <set>

#include "capabilities/forms/binding.hpp"
#include "wrappers/description/description.hpp"

namespace formsql {

/// A description's `pattern`.
struct GraphPattern {
    std::string text;  ///< The pattern, with its prefixed names expanded.
    std::vector<std::string> variables;
    /// The variables that are always bound, and never to a literal.
    std::set<std::string> resources;

    /// Parses a pattern. Throws a usage Error if it is not SPARQL or has no variable.
    static GraphPattern read(const std::string& text);
};

/// Restricts the values that a column accepts, so that those which stores interpret differently are never
/// sent.
void fit_to_stores(Column& column);

/// The variable in which count_query() returns the count.
constexpr std::string_view kCountVariable = "formsql_count";

/// The rows whose hash lies from `low` up to, but not including, `high`.
struct HashRange {
    static constexpr uint64_t kEnd = uint64_t{1} << 32U;

    uint64_t low = 0;
    uint64_t high = kEnd;
};

/// A query that returns at least the rows in `range` that `terms` ask for.
std::string select_query(const Description& description, const std::vector<Term>& terms,
                         HashRange range = {});
std::string count_query(const Description& description, const std::vector<Term>& terms);

}  // namespace formsql
