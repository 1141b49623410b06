#pragma once

#include "cache/views/view.hpp"

namespace formsql {

/// How a view must stand to a region.
enum class Relation : uint8_t {
    Same,
    Containing,
    Covering,  ///< overlapping, except single texts where the region has endless ones: those never add up
    Overlapping,
};

/// Whether a view of `held` may be found for `asked`.
bool is_related(const Region& held, Relation relation, const Region& asked);

/// The views of one source that can be trusted now.
class ViewFinder {
public:
    virtual ~ViewFinder() = default;

    /// Up to `most` views that stand in `relation` to `region`.
    virtual std::vector<ViewPtr> find(const Region& region, Relation relation, size_t most) = 0;

    /// A pinned view of the one row with this key; null if no such row is known.
    virtual ViewPtr find_key(const Row& /*key*/) { return nullptr; }

    /// `view` with its rows; null if it has been evicted since it was found.
    virtual ViewPtr pin(const ViewPtr& view) { return view; }
};

}  // namespace formsql
