#include "capabilities/values/value_set.hpp"

#include <algorithm>
#include <cmath>

namespace formsql {
namespace {

using Cut = ValueSet::Cut;

int order(const Cut& a, const Cut& b) {
    const int by_value = compare(a.value, b.value);
    return by_value != 0 ? by_value : static_cast<int>(a.above) - static_cast<int>(b.above);
}

int64_t rank(Type discrete, const Value& value) {
    return traits_of(discrete).ranking->rank(value);
}

Value at_rank(Type discrete, int64_t position) {
    return traits_of(discrete).ranking->at_rank(position);
}

/// Where a cut falls among the values of a type: before them all, after them all, or at a canonical cut.
struct CutPosition {
    enum Kind { Start, Inside, End } kind;
    Cut cut = {};
};

CutPosition locate_among_integers(const Ranking& ranking, const Value& value, bool above) {
    if (value.is_real() && value.real() >= 0x1p63) return {CutPosition::End};
    if (value.is_real() && value.real() < -0x1p63) return {CutPosition::Start};
    const int64_t floor = value.is_real() ? static_cast<int64_t>(std::floor(value.real())) : value.integer();
    const bool is_past_floor = above || Value(floor) < value;
    if (is_past_floor ? floor >= ranking.last : floor > ranking.last) return {CutPosition::End};
    const int64_t next = floor + (is_past_floor ? 1 : 0);
    return next <= ranking.first ? CutPosition{CutPosition::Start} : CutPosition{CutPosition::Inside, {next}};
}

CutPosition locate_among_reals(const Value& value, bool above) {
    const double nearest = value.number() + 0.0;  // Adding zero turns -0 into 0.
    const int rounding = compare(nearest, value);
    return {CutPosition::Inside, {nearest, rounding == 0 ? above : rounding < 0}};
}

CutPosition locate_among_ranked_texts(Type type, const Value& text, bool above) {
    const Ranking& ranking = *traits_of(type).ranking;
    const int64_t next = ranking.rank(text) + (above && fits_type(text, type) ? 1 : 0);
    if (next == ranking.first) return {CutPosition::Start};
    return next > ranking.last ? CutPosition{CutPosition::End}
                               : CutPosition{CutPosition::Inside, {ranking.at_rank(next)}};
}

/// Moves a cut to a valid text, so that `at >= '2024-03-02'` and `at >= '2024-03-02 00:00:00'` are one set.
CutPosition locate_on_scale(Type type, const Value& text, bool above) {
    if (fits_type(text, type)) return {CutPosition::Inside, {text, above}};
    const std::optional<Value> before = next_value(type, text, -1);
    const std::optional<Value> after = next_value(type, text, +1);
    if (!before) return {CutPosition::Start};
    if (!after) return {CutPosition::End};
    // Either neighbour can name the cut, and the shorter is the rounder.
    const bool is_after_rounder = after->text().size() <= before->text().size();
    return {CutPosition::Inside, is_after_rounder ? Cut{*after, false} : Cut{*before, true}};
}

CutPosition locate_cut(Type type, const Value& value, bool above) {
    if (is_numeric(type)) {
        if (value.is_text()) return {CutPosition::End};
        return is_discrete(type) ? locate_among_integers(*traits_of(type).ranking, value, above)
                                 : locate_among_reals(value, above);
    }
    if (!value.is_text() || (value.text().empty() && !above)) return {CutPosition::Start};
    if (is_free_text(type)) return {CutPosition::Inside, {value, above}};
    return is_discrete(type) ? locate_among_ranked_texts(type, value, above)
                             : locate_on_scale(type, value, above);
}

std::vector<Value> enumerated_members(const ValueSet& set) {
    const Ranking& ranking = *traits_of(set.type()).ranking;
    std::vector<Value> members;
    for (int64_t at = ranking.first; at <= ranking.last; ++at) {
        if (set.contains(ranking.at_rank(at))) members.push_back(ranking.at_rank(at));
    }
    return members;
}

}  // namespace

ValueSet ValueSet::where(Type type, Comparison comparison, const Value& operand) {
    ValueSet set = none(type);
    if (operand.is_null()) return set;
    switch (comparison) {
        case Comparison::Equal: set.append({Bound{operand}, Bound{operand}}); break;
        case Comparison::NotEqual: return not_null(type).subtract(where(type, Comparison::Equal, operand));
        case Comparison::Less: set.append({std::nullopt, Bound{operand, false}}); break;
        case Comparison::LessEqual: set.append({std::nullopt, Bound{operand}}); break;
        case Comparison::Greater: set.append({Bound{operand, false}, std::nullopt}); break;
        case Comparison::GreaterEqual: set.append({Bound{operand}, std::nullopt}); break;
    }
    return set;
}

ValueSet ValueSet::of(Type type, std::vector<Value> values) {
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
    ValueSet set = none(type);
    for (const Value& value : values) {
        if (value.is_null()) {
            set.null_ = true;
        } else {
            set.append({Bound{value}, Bound{value}});
        }
    }
    return set;
}

ValueSet ValueSet::spanning(Type type, const std::vector<Interval>& intervals) {
    ValueSet set = none(type);
    for (const Interval& interval : intervals) set.append(interval);
    return set;
}

void ValueSet::append(const Interval& interval) {
    const auto& [low, high] = interval;
    CutPosition from = low ? locate_cut(type_, low->value, !low->inclusive) : CutPosition{CutPosition::Start};
    CutPosition to = high ? locate_cut(type_, high->value, high->inclusive) : CutPosition{CutPosition::End};
    if (from.kind == CutPosition::End || to.kind == CutPosition::Start) return;
    if (from.kind == to.kind && order(from.cut, to.cut) >= 0) return;
    if (from.kind == CutPosition::Start) {
        from_start_ = true;
    } else if (!cuts_.empty() && cuts_.back() == from.cut) {
        cuts_.pop_back();
    } else {
        cuts_.push_back(std::move(from.cut));
    }
    if (to.kind == CutPosition::Inside) cuts_.push_back(std::move(to.cut));
}

bool ValueSet::contains(const Value& value) const {
    if (value.is_null()) return null_;
    const auto passed = std::partition_point(cuts_.begin(), cuts_.end(), [&](const Cut& cut) {
        const int side = compare(cut.value, value);
        return side < 0 || (side == 0 && !cut.above);
    });
    return from_start_ != ((passed - cuts_.begin()) % 2 == 1);
}

/// Calls `visit(cut, in_this, in_other)` for each interval between the cuts of both sets. `cut` opens the
/// interval, and is null for the first. Stops and returns false as soon as `visit` does.
template <class Visit>
bool ValueSet::sweep(const ValueSet& other, Visit visit) const {
    bool in_this = from_start_;
    bool in_other = other.from_start_;
    if (!visit(nullptr, in_this, in_other)) return false;
    auto a = cuts_.begin();
    auto b = other.cuts_.begin();
    while (a != cuts_.end() || b != other.cuts_.end()) {
        int side = a == cuts_.end() ? 1 : -1;
        if (a != cuts_.end() && b != other.cuts_.end()) side = order(*a, *b);
        const Cut* cut = side <= 0 ? &*a : &*b;
        if (side <= 0) {
            in_this = !in_this;
            ++a;
        }
        if (side >= 0) {
            in_other = !in_other;
            ++b;
        }
        if (!visit(cut, in_this, in_other)) return false;
    }
    return true;
}

template <class Keep>
ValueSet ValueSet::combine(const ValueSet& other, Keep keep) const {
    ValueSet result(type_, keep(null_, other.null_), keep(from_start_, other.from_start_), {});
    bool inside = result.from_start_;
    sweep(other, [&](const Cut* cut, bool a, bool b) {
        if (cut != nullptr && keep(a, b) != inside) {
            inside = !inside;
            result.cuts_.push_back(*cut);
        }
        return true;
    });
    return result;
}

bool ValueSet::contains(const ValueSet& other) const {
    return (null_ || !other.null_) && sweep(other, [](const Cut*, bool a, bool b) { return a || !b; });
}

bool ValueSet::intersects(const ValueSet& other) const {
    return (null_ && other.null_) || !sweep(other, [](const Cut*, bool a, bool b) { return !(a && b); });
}

ValueSet ValueSet::intersect(const ValueSet& other) const {
    return combine(other, [](bool a, bool b) { return a && b; });
}

ValueSet ValueSet::unite(const ValueSet& other) const {
    return combine(other, [](bool a, bool b) { return a || b; });
}

ValueSet ValueSet::subtract(const ValueSet& other) const {
    return combine(other, [](bool a, bool b) { return a && !b; });
}

std::optional<uint64_t> ValueSet::count() const {
    if (is_enumerable(type_)) return values().size();
    if (from_start_ || cuts_.size() % 2 == 1) return std::nullopt;
    uint64_t total = 0;
    for (size_t i = 0; i < cuts_.size(); i += 2) {
        const Value& low = cuts_[i].value;
        const Value& high = cuts_[i + 1].value;
        if (!is_discrete(type_) && low != high) return std::nullopt;
        total += is_discrete(type_)
                     ? static_cast<uint64_t>(rank(type_, high)) - static_cast<uint64_t>(rank(type_, low))
                     : 1;
    }
    return total;
}

std::vector<Value> ValueSet::values() const {
    if (is_enumerable(type_)) return enumerated_members(*this);
    std::vector<Value> members;
    for (size_t i = 0; i + 1 < cuts_.size(); i += 2) {
        members.push_back(cuts_[i].value);
        if (!is_discrete(type_)) continue;
        const int64_t end = rank(type_, cuts_[i + 1].value);
        for (int64_t at = rank(type_, cuts_[i].value) + 1; at < end; ++at)
            members.push_back(at_rank(type_, at));
    }
    return members;
}

Bound ValueSet::upper_bound_at(const Cut& cut) const {
    return is_discrete(type_) ? Bound{at_rank(type_, rank(type_, cut.value) - 1)}
                              : Bound{cut.value, cut.above};
}

std::vector<Interval> ValueSet::intervals() const {
    std::vector<Interval> result(from_start_ ? 1 : 0);
    bool inside = from_start_;
    for (const Cut& cut : cuts_) {
        if (inside) {
            result.back().high = upper_bound_at(cut);
        } else {
            result.push_back({Bound{cut.value, !cut.above}, std::nullopt});
        }
        inside = !inside;
    }
    return result;
}

Interval ValueSet::span() const {
    if (is_enumerable(type_)) return {Bound{values().front()}, Bound{values().back()}};
    Interval whole;
    if (!from_start_) whole.low = Bound{cuts_.front().value, !cuts_.front().above};
    if (from_start_ == (cuts_.size() % 2 == 1)) whole.high = upper_bound_at(cuts_.back());
    return whole;
}

}  // namespace formsql
