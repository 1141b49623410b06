// Plans the remainder of a partial match: the searches for just those rows that the cached views lack.
#pragma once

#include "wrappers/planning/plan.hpp"

namespace formsql {

/// Returns searches for the `missing` regions. Returns nothing if the form cannot express them, or if they
/// may cost more requests than sending `native` whole. `cached` are the rows of the match's views in the
/// native query's region, and `page_size` is 0 if it is not known.
std::optional<std::vector<NativeQuery>> remainder(const Schema& schema, const NativeQuery& native,
                                                  const std::vector<Region>& missing,
                                                  const std::vector<const Row*>& cached, int64_t page_size);

}  // namespace formsql
