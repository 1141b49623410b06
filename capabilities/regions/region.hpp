// Region, a conjunction over the columns of one source: a box with a constraint on each side. It is
// immutable, canonical and cheap to copy. Every operation is exact, except that with text tests contains()
// and empty() err towards false and intersects() towards true.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "capabilities/regions/constraint.hpp"

namespace formsql {

class Region {
public:
    struct Side {
        size_t column;
        std::shared_ptr<const Constraint> constraint;
    };

    /// The region of all rows.
    Region() = default;
    static Region nothing();
    static Region where(size_t column, Constraint constraint);

    bool empty() const { return empty_; }

    /// The constrained columns, in ascending order.
    const std::vector<Side>& sides() const { return sides_; }

    /// The constraint on `column`; null if the column is unconstrained.
    const Constraint* on(size_t column) const;

    /// This region with the constraint on `column` replaced.
    Region with(size_t column, Constraint constraint) const;
    Region without(size_t column) const;
    /// This region with only the constraints on the columns that are true in `columns`.
    Region only_on(const std::vector<bool>& columns) const;

    bool contains(const Row& row) const;
    bool contains(const Region& other) const;
    bool intersects(const Region& other) const;
    Region intersect(const Region& other) const;

    /// The rows of this region that are not in `other`, as disjoint regions.
    std::vector<Region> subtract(const Region& other) const;

    /// A region that contains both. It may hold more than their union.
    Region hull(const Region& other) const;

    /// The union of the two; nothing if that is not a single region.
    std::optional<Region> unite(const Region& other) const;

    bool operator==(const Region& other) const;

private:
    std::vector<Side> sides_;
    bool empty_ = false;
};

}  // namespace formsql
