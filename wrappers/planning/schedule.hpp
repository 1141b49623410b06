#pragma once

#include "wrappers/planning/plan.hpp"

namespace formsql {

constexpr size_t kMaxUrlBytes = 8000;

/// Drops each search that another contains, and widens the other's filter to stand for both.
std::vector<NativeQuery> without_contained(const Schema& schema, std::vector<NativeQuery> searches);

/// Puts searches that differ only in a column that takes a list together, as far as a URL has room.
std::vector<PlannedSearch> in_batches(const Description& description, std::vector<NativeQuery> searches);

}  // namespace formsql
