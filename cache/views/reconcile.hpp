#pragma once

#include "cache/views/view.hpp"

// What a newer fetch does to the views that it overlaps.

namespace formsql {

/// The rows of `older` with those in the region of `newer` replaced by the rows of `newer`.
/// Nothing if the two agree. Both must be pinned.
std::optional<std::vector<Row>> overlaid(const View& older, const View& newer);

/// The rows of pinned `view` after a row has changed from `before` to `after`; nothing if it lacks `before`.
std::optional<std::vector<Row>> with_row_changed(const View& view, const Row& before, const Row& after);

/// The region that holds just this row.
Region region_of(const Row& row, const Schema& schema);

}  // namespace formsql
