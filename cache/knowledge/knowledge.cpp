#include "cache/knowledge/knowledge.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "capabilities/regions/geometry.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxBoxesPerRule = 4096;
constexpr int kMaxProofSteps = 64;

void add_difference(const Dnf& whole, const Dnf& hole, std::vector<Region>& boxes) {
    std::vector<Region> rest = whole.regions();
    for (const Region& region : hole.regions()) {
        rest = subtract(rest, region);
        if (rest.size() > kMaxBoxesPerRule)
            throw usage_error("the rule has too many alternatives; split it up");
    }
    boxes.insert(boxes.end(), rest.begin(), rest.end());
}

/// The one side of `box` that `region` extends beyond, or null if `box` contains `region`. Returns nothing if
/// `region` extends beyond several sides, or does not intersect `box`.
std::optional<const Region::Side*> side_cut_off(const Region& box, const Region& region) {
    const Region::Side* sticking_out = nullptr;
    for (const Region::Side& side : box.sides()) {
        const Constraint* allowed = region.on(side.column);
        if (allowed != nullptr && side.constraint->contains(*allowed)) continue;
        if (sticking_out != nullptr) return std::nullopt;
        sticking_out = &side;
    }
    const Constraint* allowed = sticking_out != nullptr ? region.on(sticking_out->column) : nullptr;
    if (allowed != nullptr && !allowed->intersects(*sticking_out->constraint)) return std::nullopt;
    return sticking_out;
}

/// Single values to remove from a region. They are removed all at once, since removing them one by one would
/// copy the value set each time.
class ExcludedValues {
public:
    static bool takes(const Region::Side* side) {
        return side != nullptr && !side->constraint->values().has_null() &&
               side->constraint->values().count() == 1;
    }

    /// Adds the side's one value. Returns false if it was there already.
    bool add(const Region::Side& side) {
        const ValueSet& set = side.constraint->values();
        return values_[{side.column, set.type()}].insert(set.span().low->value).second;
    }

    Region cut_from(Region region) const {
        for (const auto& [column, values] : values_)
            region = region.intersect(Region::where(
                column.first, ValueSet::of(column.second, {values.begin(), values.end()}).complement()));
        return region;
    }

private:
    std::map<std::pair<size_t, Type>, std::set<Value>> values_;
};

/// Subtracts `box` from `region`. Returns false, with nothing changed, if the rest would be several regions.
bool cut_whole(Region& region, const Region& box) {
    std::vector<Region> rest = region.subtract(box);
    if (rest.size() <= 1) region = rest.empty() ? Region::nothing() : std::move(rest.front());
    return rest.size() <= 1;
}

}  // namespace

Rule Rule::inclusion(std::string text, const Dnf& fragment, const Dnf& other, bool both_ways) {
    Rule rule{std::move(text), {}};
    add_difference(fragment, other, rule.impossible);
    if (both_ways) add_difference(other, fragment, rule.impossible);
    return rule;
}

bool Rule::contradicted_by(const Row& row) const {
    return std::any_of(impossible.begin(), impossible.end(),
                       [&](const Region& box) { return box.contains(row); });
}

Reasoner::Reasoner(const Schema& schema, const std::vector<Rule>& rules, const Region& scope)
    : schema_(schema) {
    for (size_t rule = 0; rule < rules.size(); ++rule) {
        for (const Region& box : rules[rule].impossible) {
            if (box.intersects(scope)) boxes_.push_back({&box, rule});
        }
    }
}

Region Reasoner::tighten(Region region, RuleSet& used) const {
    std::vector<bool> applied(boxes_.size());
    // A cut can enable a rule that was already passed, so repeat until a whole pass changes nothing.
    for (bool changed = true; changed;) {
        changed = false;
        ExcludedValues excluded;
        for (size_t i = 0; i < boxes_.size() && !region.empty(); ++i) {
            const std::optional<const Region::Side*> side =
                applied[i] ? std::nullopt : side_cut_off(*boxes_[i].region, region);
            if (!side) continue;
            const bool was_cut =
                ExcludedValues::takes(*side) ? excluded.add(**side) : cut_whole(region, *boxes_[i].region);
            if (!was_cut) continue;
            used.insert(boxes_[i].rule);
            applied[i] = true;
            changed = true;
        }
        region = excluded.cut_from(std::move(region));
    }
    return region;
}

const Reasoner::Box* Reasoner::box_around(const Row& row) const {
    const auto found =
        std::find_if(boxes_.begin(), boxes_.end(), [&](const Box& box) { return box.region->contains(row); });
    return found == boxes_.end() ? nullptr : &*found;
}

/// Tries to prove `region` empty. If a sample row breaks no rule, the proof fails. If it breaks one, the rest
/// of the region outside that rule's box is proved empty piece by piece.
bool Reasoner::refute(const Region& region, RuleSet& used, int& steps) {
    const Region tight = tighten(region, used);
    if (tight.empty()) return true;
    std::optional<Row> row = sample_row(tight, schema_.size());
    if (!row) return false;
    ++steps;
    if (steps > kMaxProofSteps) return false;
    const Box* broken = box_around(*row);
    if (broken == nullptr) {
        possible_rows_.push_back(std::move(*row));
        return false;
    }
    used.insert(broken->rule);
    const std::vector<Region> cases = tight.subtract(*broken->region);
    return std::all_of(cases.begin(), cases.end(),
                       [&](const Region& part) { return refute(part, used, steps); });
}

bool Reasoner::proves_empty(const Region& region, RuleSet& used) {
    if (region.empty() || boxes_.empty()) return region.empty();
    const auto inside = [&](const Row& row) { return region.contains(row); };
    if (std::any_of(possible_rows_.begin(), possible_rows_.end(), inside)) return false;
    RuleSet needed;
    int steps = 0;
    if (!refute(region, needed, steps)) return false;
    used.merge(needed);
    return true;
}

bool Reasoner::proves_within(const Region& inner, const Region& outer, RuleSet& used) {
    if (outer.contains(inner)) return true;
    const auto escapes = [&](const Row& row) { return inner.contains(row) && !outer.contains(row); };
    if (boxes_.empty() || std::any_of(possible_rows_.begin(), possible_rows_.end(), escapes)) return false;
    RuleSet needed;
    for (const Region& outside : inner.subtract(outer)) {
        if (!proves_empty(outside, needed)) return false;
    }
    used.merge(needed);
    return true;
}

}  // namespace formsql
