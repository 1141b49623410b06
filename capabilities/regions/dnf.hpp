#pragma once

#include <vector>

#include "capabilities/regions/region.hpp"

namespace formsql {

/// A condition in disjunctive normal form: the rows that lie in any of its regions, which may overlap.
/// It errs towards more rows: past a size limit it is widened, and says so in exact().
class Dnf {
public:
    explicit Dnf(Region region = {}, bool exact = true);

    static Dnf everything() { return Dnf(); }
    static Dnf nothing() { return Dnf(Region::nothing()); }

    /// Stands for a condition that is not understood.
    static Dnf unknown() { return Dnf({}, false); }

    const std::vector<Region>& regions() const { return regions_; }

    /// False if it may hold rows that the condition does not.
    bool exact() const { return exact_; }

    bool contains(const Row& row) const;

    Dnf both(const Dnf& other) const;
    void add(const Dnf& alternative);

private:
    void add(Region region);
    Dnf widened() const;

    std::vector<Region> regions_;  // none is empty
    bool exact_;
};

/// `pieces` less `hole`, as disjoint regions if the pieces were.
std::vector<Region> subtract(const std::vector<Region>& pieces, const Region& hole);

Region hull(const std::vector<Region>& regions);

}  // namespace formsql
