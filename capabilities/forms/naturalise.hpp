// Naturalisation, which turns a conjunction into native queries: the searches that a source's form can take.
// Also the errors for a conjunction that the form cannot be asked for.
#pragma once

#include <string>
#include <vector>

#include "base/error.hpp"
#include "capabilities/forms/binding.hpp"

namespace formsql {

/// A search that the form takes, with the filter query that trims its results.
struct NativeQuery {
    std::vector<Term> terms;
    Region region;  ///< The site returns all rows in this region, so a view of the results may claim it.
    Region filter;  ///< The rows of the input query that this search is to supply.
};

/// Turns a conjunction into native queries, choosing for each column between one wide search and several
/// narrow ones by expected cost. The filters are disjoint and together hold every possible row of `input`.
/// The result is empty if the description rules out all of `input`. Throws if the form cannot be asked.
std::vector<NativeQuery> naturalise(const Schema& schema, const Region& input);

/// Like naturalise(), but returns nothing if the form cannot be asked.
std::optional<std::vector<NativeQuery>> try_naturalise(const Schema& schema, const Region& input);

/// The columns that need a value and get none from `input`. naturalise() throws if there are any.
std::vector<size_t> unbound_columns(const Schema& schema, const Region& input);

/// The error for such a column. It names the source and the column, and shows a condition that would bind it.
Error unbound_error(const Schema& schema, size_t column, const Region& input);

/// The error for a condition other than = or IN on a column that the results do not show.
Error hidden_column_error(const Schema& schema, size_t column);

}  // namespace formsql
