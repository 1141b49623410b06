// Computes the corrected rows of a cached view when a newer fetch contradicts it.
#pragma once

#include "cache/views/view.hpp"

namespace formsql {

/// The rows of `older`, with those in the region of `newer` replaced by the rows of `newer`. Returns nothing
/// if the two agree. Both must be pinned.
std::optional<std::vector<Row>> overlaid(const View& older, const View& newer);

/// The rows of pinned `view` after a row has changed from `before` to `after`; nothing if it lacks `before`.
std::optional<std::vector<Row>> with_row_changed(const View& view, const Row& before, const Row& after);

/// The region that holds just this row.
Region region_of(const Row& row, const Schema& schema);

}  // namespace formsql
