#pragma once

#include "capabilities/forms/cdv.hpp"

// What searches are expected to cost when nothing is known of a site but its description. The guesses
// assume a large table: asking narrowly costs a few requests too many, asking widely may crawl the site.

namespace formsql {

/// The pages that a search with no condition is taken to fill.
constexpr double kPagesOfWholeTable = 1000;

/// The expected share of a table's rows, from 0 to 1, whose value in `column` is allowed by `constraint`.
double selectivity(const Column& column, const Constraint& constraint);

/// The expected requests for a search that returns `region`; at least one.
double expected_pages(const Schema& schema, const Region& region);

}  // namespace formsql
