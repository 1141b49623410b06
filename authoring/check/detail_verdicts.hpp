// The part of `check` that reads a few detail pages.
#pragma once

#include "authoring/check/check.hpp"

namespace formsql {

/// Fetches the pages behind one link of some of the `rows`. `index` is its position among the source's
/// `details`.
std::vector<Verdict> check_detail_pages(Wrapper& wrapper, size_t index, const std::vector<Row>& rows,
                                        RequestBudget& budget);

}  // namespace formsql
