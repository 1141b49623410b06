#include "capabilities/regions/dnf.hpp"

#include <algorithm>

namespace formsql {
namespace {

// AND multiplies conjunctions, so its limit is low. OR only lists what the statement spells out.
constexpr size_t kMaxFromAnd = 256;
constexpr size_t kMaxFromOr = 4096;

// A new conjunction tries to merge with only this many of the latest ones, so a long list takes linear time.
constexpr size_t kMergeWindow = 32;

}  // namespace

Dnf::Dnf(Region region, bool exact) : exact_(exact) {
    if (!region.empty()) regions_.push_back(std::move(region));
}

bool Dnf::contains(const Row& row) const {
    return std::any_of(regions_.begin(), regions_.end(), [&](const Region& r) { return r.contains(row); });
}

Dnf Dnf::both(const Dnf& other) const {
    const size_t fewer = std::min(regions_.size(), other.regions_.size());
    if (fewer > 1 && regions_.size() * other.regions_.size() > kMaxFromAnd) {
        return regions_.size() == fewer ? widened().both(other) : both(other.widened());
    }
    Dnf result(Region::nothing(), exact_ && other.exact_);
    for (const Region& a : regions_) {
        for (const Region& b : other.regions_) result.add(a.intersect(b));
    }
    return result;
}

void Dnf::add(const Dnf& alternative) {
    exact_ = exact_ && alternative.exact_;
    for (const Region& region : alternative.regions_) add(region);
    if (regions_.size() > kMaxFromOr) *this = widened();
}

void Dnf::add(Region region) {
    if (region.empty()) return;
    for (size_t back = 1; back <= std::min(regions_.size(), kMergeWindow); ++back) {
        const auto candidate = regions_.end() - static_cast<std::ptrdiff_t>(back);
        if (std::optional<Region> united = candidate->unite(region)) {
            region = std::move(*united);
            regions_.erase(candidate);
            back = 0;  // Start again, since the union may merge with a region already passed.
        }
    }
    regions_.push_back(std::move(region));
}

Dnf Dnf::widened() const {
    return Dnf(hull(regions_), false);
}

std::vector<Region> subtract(const std::vector<Region>& pieces, const Region& hole) {
    std::vector<Region> rest;
    for (const Region& piece : pieces) {
        for (Region& part : piece.subtract(hole)) rest.push_back(std::move(part));
    }
    return rest;
}

Region hull(const std::vector<Region>& regions) {
    // Merging in pairs makes the hull of n points take n log n steps.
    std::vector<Region> level = regions;
    for (size_t step = 1; step < level.size(); step *= 2) {
        for (size_t i = 0; i + step < level.size(); i += 2 * step) level[i] = level[i].hull(level[i + step]);
    }
    return level.empty() ? Region::nothing() : level.front();
}

}  // namespace formsql
