#pragma once

#include "wrappers/planning/plan.hpp"

namespace formsql {

/// Narrower searches that together bring all that a capped one was to; none if the form allows no such split.
/// `seen` are the rows that it did give, which show where the rows lie.
std::vector<PlannedSearch> split_capped(const Schema& schema, const PlannedSearch& capped,
                                        const std::vector<Row>& seen);

}  // namespace formsql
