#include "capabilities/regions/geometry.hpp"

#include <algorithm>
#include <boost/numeric/interval.hpp>
#include <cmath>
#include <map>

namespace formsql {
namespace {

namespace intervals = boost::numeric::interval_lib;

// An interval with plain rounding, since these are estimates. It may be empty.
using Span = boost::numeric::interval<
    double, intervals::policies<intervals::save_state_nothing<intervals::rounded_arith_exact<double>>,
                                intervals::checking_base<double>>>;

constexpr double kShareOfSomeTexts = 0.1;
constexpr double kShareOfOneReal = 1e-9;

double coordinate(Type type, const Value& value) {
    return has_positions(type) ? static_cast<double>(position_of(type, value))
                               : std::clamp(value.number(), -1e30, 1e30);
}

/// The width of one value: 1 for a discrete type, whose values each take up the unit that follows them, else
/// 0.
double value_width(Type type) {
    return is_discrete(type) ? 1 : 0;
}

/// The extent of each constrained column that holds anything but free text.
class Extents {
public:
    Extents(const Region& query, const std::vector<const Region*>& views) {
        include(query);
        for (const Region* view : views) include(*view);
        for (auto& [column, span] : spans_) span = widen(span, std::max(1.0, width(span) / 10));
    }

    bool measures(size_t column) const { return spans_.contains(column); }

    Span span(size_t column, const Interval& interval, Type type) const {
        const Span& whole = spans_.at(column);
        return {interval.low ? coordinate(type, interval.low->value) : whole.lower(),
                interval.high ? coordinate(type, interval.high->value) + value_width(type) : whole.upper()};
    }

    Span span(size_t column, const Constraint* constraint) const {
        if (constraint == nullptr || !constraint->values().has_values()) return spans_.at(column);
        return span(column, constraint->values().span(), constraint->values().type());
    }

    double length(size_t column, const ValueSet& values) const {
        double total = 0;
        for (const Interval& interval : values.intervals()) {
            total += std::max(width(span(column, interval, values.type())), kShareOfOneReal);
        }
        return total;
    }

private:
    void include(const Region& region) {
        for (const auto& [column, constraint] : region.sides()) {
            const ValueSet& values = constraint->values();
            if (is_free_text(values.type()) || !values.has_values()) continue;
            const Interval ends = values.span();
            for (const std::optional<Bound>& bound : {ends.low, ends.high}) {
                if (!bound) continue;
                Span& known =
                    spans_.try_emplace(column, coordinate(values.type(), bound->value)).first->second;
                known = boost::numeric::hull(known, coordinate(values.type(), bound->value));
            }
        }
    }

    std::map<size_t, Span> spans_;
};

double share_of_side(const Extents& extents, size_t column, const Constraint* asked, const Constraint& held) {
    if (asked != nullptr && held.contains(*asked)) return 1;
    const ValueSet whole = asked != nullptr ? asked->values() : ValueSet::all(held.values().type());
    const ValueSet common = whole.intersect(held.values());
    if (extents.measures(column) && whole.has_values())
        return extents.length(column, common) / extents.length(column, whole);
    const std::optional<uint64_t> all = whole.count();
    if (!all || *all == 0) return kShareOfSomeTexts;
    return static_cast<double>(common.count().value_or(0)) /
           static_cast<double>(*all + (whole.has_null() ? 1 : 0));
}

double distance_on_side(const Extents& extents, size_t column, const Constraint* a, const Constraint* b) {
    if (extents.measures(column)) {
        const double apart = std::abs(median(extents.span(column, a)) - median(extents.span(column, b)));
        return apart / width(extents.span(column, nullptr));
    }
    // An unconstrained text column counts as halfway from any text.
    if (a == nullptr || b == nullptr) return 0.5;
    if (*a == *b) return 0;
    return a->intersects(*b) ? 0.5 : 1;
}

std::vector<Value> candidates_in(const Constraint& constraint) {
    const Type type = constraint.values().type();
    std::vector<Value> candidates{Value()};
    if (!constraint.values().has_values()) return candidates;
    const auto [low, high] = constraint.values().intervals().front();
    if (low) candidates.push_back(low->value);
    if (high) candidates.push_back(high->value);
    if (is_discrete(type)) {
        candidates.push_back(traits_of(type).ranking->at_rank(0));
        return candidates;
    }
    if (is_numeric(type)) {
        if (low) candidates.emplace_back(std::nextafter(low->value.real(), INFINITY));
        if (high) candidates.emplace_back(std::nextafter(high->value.real(), -INFINITY));
        candidates.emplace_back(0.0);
        return candidates;
    }

    if (low) candidates.emplace_back(low->value.text() + '\1');
    std::string text;
    for (const TextTest& test : constraint.tests()) text += test.negated ? "" : test.text;
    candidates.emplace_back(text.empty() ? "\1" : text);
    return candidates;
}

}  // namespace

std::vector<double> overlap_shares(const Region& query, const std::vector<const Region*>& views) {
    const Extents extents(query, views);
    std::vector<double> shares;
    for (const Region* view : views) {
        double share = view->intersects(query) ? 1 : 0;
        for (const auto& [column, held] : view->sides())
            share *= share_of_side(extents, column, query.on(column), *held);
        shares.push_back(share);
    }
    return shares;
}

std::vector<double> centre_distances(const Region& query, const std::vector<const Region*>& views) {
    const Extents extents(query, views);
    std::vector<double> distances;
    for (const Region* view : views) {
        double distance = 0;
        for (const auto& [column, asked] : query.sides()) {
            distance += distance_on_side(extents, column, asked.get(), view->on(column));
        }
        for (const auto& [column, held] : view->sides()) {
            if (query.on(column) == nullptr)
                distance += distance_on_side(extents, column, nullptr, held.get());
        }
        distances.push_back(distance);
    }
    return distances;
}

std::optional<Row> sample_row(const Region& region, size_t columns) {
    if (region.empty()) return std::nullopt;
    Row row(columns);
    for (const Region::Side& side : region.sides()) {
        const std::vector<Value> candidates = candidates_in(*side.constraint);
        const auto found = std::find_if(candidates.begin(), candidates.end(),
                                        [&](const Value& value) { return side.constraint->contains(value); });
        if (found == candidates.end()) return std::nullopt;
        row[side.column] = *found;
    }
    return row;
}

}  // namespace formsql
