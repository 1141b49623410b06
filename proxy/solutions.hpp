#pragma once

#include "proxy/pattern_table.hpp"
#include "web/sparql/results.hpp"

// The little of SPARQL that the proxy evaluates itself. Each function gives nothing where a store might give
// another answer than it would.

namespace formsql::sparql {

/// Of `pattern`, whose place `view` contains.
std::optional<Solutions> solutions_in(const View& view, const CacheSlot& slot, const Pattern& pattern);

/// As a view holds them. Nothing if a variable is unbound, or a blank node, whose label means nothing
/// elsewhere.
std::optional<std::vector<Row>> rows_for(const CacheSlot& slot, const Solutions& solutions);

/// Also nothing if the result would be very large.
std::optional<Solutions> joined(const Solutions& left, const Solutions& right);

Solutions projected(const Solutions& solutions, const std::vector<Term>& variables);

/// The answer to `query`, from all solutions of its pattern.
std::optional<Solutions> answer_from(Solutions solutions, const Query& query);

/// Whether the solutions that an endpoint gives have the terms that it holds, so that they serve other
/// queries.
bool are_true_to_the_store(const Pattern& pattern);

}  // namespace formsql::sparql
