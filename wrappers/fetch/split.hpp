// Splits a search that has reached the site's cap on rows into narrower searches.
#pragma once

#include "wrappers/planning/plan.hpp"

namespace formsql {

/// Returns narrower searches that together cover all that `capped` was meant to fetch; none if the form
/// allows no such split. `seen` are the rows that the capped search returned, which guide the choice of
/// split.
std::vector<PlannedSearch> split_capped(const Schema& schema, const PlannedSearch& capped,
                                        const std::vector<Row>& seen);

}  // namespace formsql
