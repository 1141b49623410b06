// Estimates of what a search costs when nothing is known of a site but its description. They assume a large
// table, because a search that is too narrow costs a few extra requests, and one that is too wide may crawl
// the site.
#pragma once

#include "capabilities/forms/cdv.hpp"

namespace formsql {

/// The number of pages that a search with no condition is assumed to return.
constexpr double kPagesOfWholeTable = 1000;

/// The expected share of a table's rows, from 0 to 1, whose value in `column` is allowed by `constraint`.
double selectivity(const Column& column, const Constraint& constraint);

/// The expected number of requests for a search that returns `region`; at least one.
double expected_pages(const Schema& schema, const Region& region);

}  // namespace formsql
