#pragma once

#include <optional>
#include <vector>

#include "capabilities/regions/region.hpp"

// Regions as shapes in space. These measures rank views; no answer depends on them.

namespace formsql {

/// For each of `views`, the share of the volume of `query` that it overlaps, from 0 to 1.
/// An open end counts as lying a little past the furthest bound that any of the regions has.
std::vector<double> overlap_shares(const Region& query, const std::vector<const Region*>& views);

/// For each of `views`, the Manhattan distance between its centre and that of `query`. Each column adds
/// at most 1: numbers and dates are scaled by the bounds that occur, texts are the same or different.
std::vector<double> centre_distances(const Region& query, const std::vector<const Region*>& views);

/// Some row of `region`, NULL where that is allowed. Nothing if none is found, though there may be one.
std::optional<Row> sample_row(const Region& region, size_t columns);

}  // namespace formsql
