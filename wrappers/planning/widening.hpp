#pragma once

#include "wrappers/planning/cost_model.hpp"
#include "wrappers/planning/plan.hpp"

namespace formsql {

/// The wider searches that a fetch falls under, widest first: that of its mandatory columns alone, and
/// that of those and its most selective equality.
std::vector<NativeQuery> wider_searches(const Schema& schema, const PlannedSearch& planned);

/// Replaces fetches by a wider one wherever that is expected to take fewer requests, now and later.
/// It keeps within `spare_requests`, even if every wider search has to be given up, and within a cache of
/// `budget` bytes.
std::vector<PlannedSearch> widened(const Schema& schema, CostModel& cost_model,
                                   std::vector<PlannedSearch> searches, int64_t spare_requests,
                                   int64_t budget);

}  // namespace formsql
