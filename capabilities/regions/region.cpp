#include "capabilities/regions/region.hpp"

#include <algorithm>

namespace formsql {
namespace {

using SharedConstraint = std::shared_ptr<const Constraint>;

/// The intersection of two constraints. It reuses an operand where it can, since most intersections change
/// nothing.
SharedConstraint intersect_shared(const SharedConstraint& a, const SharedConstraint& b) {
    if (a == b || b->contains(*a)) return a;
    return a->contains(*b) ? b : std::make_shared<const Constraint>(a->intersect(*b));
}

}  // namespace

Region Region::nothing() {
    Region region;
    region.empty_ = true;
    return region;
}

Region Region::where(size_t column, Constraint constraint) {
    return Region().with(column, std::move(constraint));
}

const Constraint* Region::on(size_t column) const {
    for (const Side& side : sides_) {
        if (side.column == column) return side.constraint.get();
    }
    return nullptr;
}

Region Region::with(size_t column, Constraint constraint) const {
    if (empty_ || constraint.empty()) return nothing();
    Region result = without(column);
    if (constraint.allows_all()) return result;
    const auto after = std::find_if(result.sides_.begin(), result.sides_.end(),
                                    [&](const Side& side) { return side.column > column; });
    result.sides_.insert(after, {column, std::make_shared<const Constraint>(std::move(constraint))});
    return result;
}

Region Region::without(size_t column) const {
    Region result = *this;
    std::erase_if(result.sides_, [&](const Side& side) { return side.column == column; });
    return result;
}

Region Region::only_on(const std::vector<bool>& columns) const {
    Region result = *this;
    std::erase_if(result.sides_, [&](const Side& side) { return !columns[side.column]; });
    return result;
}

bool Region::contains(const Row& row) const {
    return !empty_ && std::all_of(sides_.begin(), sides_.end(), [&](const Side& side) {
        return side.constraint->contains(row[side.column]);
    });
}

bool Region::contains(const Region& other) const {
    if (empty_ || other.empty_) return other.empty_;
    return std::all_of(sides_.begin(), sides_.end(), [&](const Side& side) {
        const Constraint* inner = other.on(side.column);
        return inner != nullptr && (inner == side.constraint.get() || side.constraint->contains(*inner));
    });
}

bool Region::intersects(const Region& other) const {
    if (empty_ || other.empty_) return false;
    return std::all_of(sides_.begin(), sides_.end(), [&](const Side& side) {
        const Constraint* theirs = other.on(side.column);
        return theirs == nullptr || theirs == side.constraint.get() || side.constraint->intersects(*theirs);
    });
}

Region Region::intersect(const Region& other) const {
    if (empty_ || other.empty_) return nothing();
    Region result;
    result.sides_.reserve(sides_.size() + other.sides_.size());
    auto theirs = other.sides_.begin();
    for (const Side& side : sides_) {
        while (theirs != other.sides_.end() && theirs->column < side.column)
            result.sides_.push_back(*theirs++);
        result.sides_.push_back(side);
        if (theirs == other.sides_.end() || theirs->column != side.column) continue;
        result.sides_.back().constraint = intersect_shared(side.constraint, theirs->constraint);
        ++theirs;
        if (result.sides_.back().constraint->empty()) return nothing();
    }
    result.sides_.insert(result.sides_.end(), theirs, other.sides_.end());
    return result;
}

std::vector<Region> Region::subtract(const Region& other) const {
    if (empty_) return {};
    if (!intersects(other)) return {*this};
    // Peel off one side of `other` at a time; `inside` is what has matched every side so far.
    std::vector<Region> pieces;
    Region inside = *this;
    for (const auto& [column, constraint] : other.sides_) {
        const Constraint* ours = on(column);
        if (ours != nullptr && constraint->contains(*ours)) continue;
        for (const Constraint& outside : constraint->complement()) {
            Region piece = inside.with(column, ours != nullptr ? ours->intersect(outside) : outside);
            if (!piece.empty()) pieces.push_back(std::move(piece));
        }
        inside = inside.with(column, ours != nullptr ? ours->intersect(*constraint) : *constraint);
    }
    return pieces;
}

Region Region::hull(const Region& other) const {
    if (empty_ || other.empty_) return empty_ ? other : *this;
    Region result;
    for (const auto& [column, constraint] : sides_) {
        if (const Constraint* theirs = other.on(column))
            result = result.with(column, constraint->hull(*theirs));
    }
    return result;
}

std::optional<Region> Region::unite(const Region& other) const {
    if (contains(other)) return *this;
    if (other.contains(*this)) return other;
    if (sides_.size() != other.sides_.size()) return std::nullopt;
    size_t differences = 0;
    for (size_t i = 0; i < sides_.size(); ++i) {
        const Constraint& a = *sides_[i].constraint;
        const Constraint& b = *other.sides_[i].constraint;
        if (sides_[i].column != other.sides_[i].column || a.tests() != b.tests()) return std::nullopt;
        if (a != b) ++differences;
        if (differences > 1) return std::nullopt;
    }
    return hull(other);
}

bool Region::operator==(const Region& other) const {
    return empty_ == other.empty_ && std::equal(sides_.begin(), sides_.end(), other.sides_.begin(),
                                                other.sides_.end(), [](const Side& a, const Side& b) {
                                                    return a.column == b.column &&
                                                           *a.constraint == *b.constraint;
                                                });
}

}  // namespace formsql
