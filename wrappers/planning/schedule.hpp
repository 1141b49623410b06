// Reduces a list of native queries to fewer searches, by dropping redundant ones and batching the rest.
#pragma once

#include "wrappers/description/description.hpp"
#include "wrappers/planning/plan.hpp"

namespace formsql {

constexpr size_t kMaxUrlBytes = 8000;

/// Drops each search that another contains, and widens the other's filter to cover both.
std::vector<NativeQuery> without_contained(const Schema& schema, std::vector<NativeQuery> searches);

/// Batches searches that differ only in a column that takes a list, as far as they fit in one URL.
std::vector<PlannedSearch> in_batches(const Description& description, std::vector<NativeQuery> searches);

}  // namespace formsql
