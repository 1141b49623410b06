// Widening, which replaces narrow searches by one with fewer conditions when the cost model expects that to
// save requests, in this statement or in later ones.
#pragma once

#include "wrappers/planning/cost_model.hpp"
#include "wrappers/planning/plan.hpp"

namespace formsql {

/// The wider searches that contain `planned`, widest first. The first keeps only its mandatory and hidden
/// columns. If it has none, a second keeps only its most selective equality.
std::vector<NativeQuery> wider_searches(const Schema& schema, const PlannedSearch& planned);

/// Replaces searches by a wider one wherever that is expected to take fewer requests, now and later. The
/// result keeps within `spare_requests`, even if every wider search has to be given up, and within a cache of
/// `budget` bytes.
std::vector<PlannedSearch> widened(const Schema& schema, CostModel& cost_model,
                                   std::vector<PlannedSearch> searches, int64_t spare_requests,
                                   int64_t budget);

}  // namespace formsql
