// Regions as shapes in space: their overlap, their distance, and a sample point. Overlap and distance only
// rank views; no answer depends on them.
#pragma once

#include <optional>
#include <vector>

#include "capabilities/regions/region.hpp"

namespace formsql {

/// For each of `views`, the share of the volume of `query` that it overlaps, from 0 to 1.
/// An open end counts as lying a little past the furthest bound that any of the regions has.
std::vector<double> overlap_shares(const Region& query, const std::vector<const Region*>& views);

/// For each of `views`, the Manhattan distance between its centre and that of `query`. Each column adds
/// at most 1: numbers and dates are scaled by the bounds that occur, texts are the same or different.
std::vector<double> centre_distances(const Region& query, const std::vector<const Region*>& views);

/// Some row of `region`, with NULL wherever that is allowed. Returns nothing if it finds none, though one may
/// exist.
std::optional<Row> sample_row(const Region& region, size_t columns);

}  // namespace formsql
