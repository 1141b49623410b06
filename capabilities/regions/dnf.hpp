// Dnf, a condition in disjunctive normal form: the rows that lie in any of its regions, which may overlap. It
// errs towards more rows: past a size limit it is widened, and exact() becomes false.
#pragma once

#include <vector>

#include "capabilities/regions/region.hpp"

namespace formsql {

class Dnf {
public:
    explicit Dnf(Region region = {}, bool exact = true);

    static Dnf everything() { return Dnf(); }
    static Dnf nothing() { return Dnf(Region::nothing()); }

    /// Stands for a condition that is not understood.
    static Dnf unknown() { return Dnf({}, false); }

    const std::vector<Region>& regions() const { return regions_; }

    /// Whether it holds exactly the rows of the condition. If not, it may hold more.
    bool exact() const { return exact_; }

    bool contains(const Row& row) const;

    /// The AND of this and `other`.
    Dnf both(const Dnf& other) const;
    /// ORs `alternative` into this.
    void add(const Dnf& alternative);

private:
    void add(Region region);
    Dnf widened() const;

    std::vector<Region> regions_;  // None of them is empty.
    bool exact_;
};

/// The parts of `pieces` that lie outside `hole`. They are disjoint if the pieces were.
std::vector<Region> subtract(const std::vector<Region>& pieces, const Region& hole);

/// One region that contains all of `regions`, and perhaps more.
Region hull(const std::vector<Region>& regions);

}  // namespace formsql
