#pragma once

#include "wrappers/planning/plan.hpp"

namespace formsql {

/// Searches for just what a partial match lacks. Nothing if the form cannot express that, or it may cost more
/// requests than asking whole. `cached` are the rows of the match's views in the native query's region, and
/// `page_size` is 0 if it is not known.
std::optional<std::vector<NativeQuery>> remainder(const Schema& schema, const NativeQuery& native,
                                                  const std::vector<Region>& missing,
                                                  const std::vector<const Row*>& cached, int64_t page_size);

}  // namespace formsql
