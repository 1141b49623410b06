// The part of SPARQL that the proxy evaluates itself over cached solutions: filters, joins, projection,
// ordering, DISTINCT and slices. A function returns nothing wherever a store might answer differently.
#pragma once

#include "proxy/pattern_table.hpp"
#include "web/sparql/results.hpp"

namespace formsql::sparql {

/// The solutions of `pattern` in `view`, whose region must contain the pattern's `slot`.
std::optional<Solutions> solutions_in(const View& view, const CacheSlot& slot, const Pattern& pattern);

/// Converts solutions to the rows of a view. Returns nothing if a variable is unbound, or is bound to a blank
/// node, whose label has no meaning outside one answer.
std::optional<std::vector<Row>> rows_for(const CacheSlot& slot, const Solutions& solutions);

/// Joins on the shared variables. Returns nothing if that needs literals to be compared, or the result is
/// very large.
std::optional<Solutions> joined(const Solutions& left, const Solutions& right);

Solutions projected(const Solutions& solutions, const std::vector<Term>& variables);

/// The answer to `query`, from all solutions of its pattern.
std::optional<Solutions> answer_from(Solutions solutions, const Query& query);

/// Whether the endpoint's solutions of `pattern` have exactly the terms that it stores. Only then can they
/// serve other queries.
bool are_true_to_the_store(const Pattern& pattern);

}  // namespace formsql::sparql
