// ViewFinder, the interface through which matching looks up the views of one source that can still be
// trusted.
#pragma once

#include "cache/views/view.hpp"

namespace formsql {

/// How a view must relate to a region.
enum class Relation : uint8_t {
    Same,
    Containing,
    /// As Overlapping, but may leave out views of single texts where the region allows endlessly many texts,
    /// since such views can never cover it.
    Covering,
    Overlapping,
};

/// Whether a view of the region `held` stands in `relation` to `asked`.
bool is_related(const Region& held, Relation relation, const Region& asked);

class ViewFinder {
public:
    virtual ~ViewFinder() = default;

    /// Up to `limit` views that stand in `relation` to `region`.
    virtual std::vector<ViewPtr> find(const Region& region, Relation relation, size_t limit) = 0;

    /// A pinned view of the one row with this key; null if no such row is known.
    virtual ViewPtr find_key(const Row& /*key*/) { return nullptr; }

    /// `view` with its rows; null if it has been evicted since it was found.
    virtual ViewPtr pin(const ViewPtr& view) { return view; }
};

}  // namespace formsql
