// ValueSet, an immutable set of the values that a column of one type can hold, with NULL as an explicit
// member. It is canonical: equal sets compare equal. Both sides of an operation must have the same type.
// Reals, texts and timestamps count as dense: there are always assumed to be values between two different
// ones.
#pragma once

#include <optional>
#include <vector>

#include "capabilities/values/type.hpp"

namespace formsql {

enum class Comparison : uint8_t { Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual };

struct Bound {
    Value value;
    bool inclusive = true;
};

/// A range of values. It is unbounded where a bound is absent. Bounds on discrete types are always
/// inclusive.
struct Interval {
    std::optional<Bound> low;
    std::optional<Bound> high;
};

class ValueSet {
public:
    static ValueSet none(Type type) { return {type, false, false, {}}; }
    static ValueSet all(Type type) { return {type, true, true, {}}; }
    static ValueSet only_null(Type type) { return {type, true, false, {}}; }
    static ValueSet not_null(Type type) { return {type, false, true, {}}; }

    /// The set of all x for which SQL's `x <comparison> operand` is true. No affinity is applied to
    /// `operand`.
    static ValueSet where(Type type, Comparison comparison, const Value& operand);

    /// The set of the `values` that the type can hold. A NULL among them becomes a member.
    static ValueSet of(Type type, std::vector<Value> values);

    /// The union of ascending `intervals` that do not overlap.
    static ValueSet spanning(Type type, const std::vector<Interval>& intervals);

    Type type() const { return type_; }
    bool has_null() const { return null_; }
    bool has_values() const { return from_start_ || !cuts_.empty(); }
    bool empty() const { return !null_ && !has_values(); }
    bool has_all_values() const { return from_start_ && cuts_.empty(); }

    bool contains(const Value& value) const;
    bool contains(const ValueSet& other) const;
    bool intersects(const ValueSet& other) const;

    ValueSet intersect(const ValueSet& other) const;
    ValueSet unite(const ValueSet& other) const;
    ValueSet subtract(const ValueSet& other) const;

    /// Every other value, NULL included: this is not SQL's NOT.
    ValueSet complement() const { return {type_, !null_, !from_start_, cuts_}; }
    ValueSet with_null(bool member) const { return {type_, member, from_start_, cuts_}; }

    /// How many members there are besides NULL; nothing if they cannot be listed.
    std::optional<uint64_t> count() const;

    /// The members besides NULL, in ascending order. count() must have a value.
    std::vector<Value> values() const;

    std::vector<Interval> intervals() const;

    /// The smallest interval around the members. Requires has_values().
    Interval span() const;

    bool operator==(const ValueSet& other) const = default;

    /// A boundary between values: just below `value`, or just above it. Discrete types use only the former.
    struct Cut {
        Value value;
        bool above = false;
        bool operator==(const Cut& other) const = default;
    };

private:
    ValueSet(Type type, bool null, bool from_start, std::vector<Cut> cuts)
        : type_(type), null_(null), from_start_(from_start), cuts_(std::move(cuts)) {}

    template <class Visit>
    bool sweep(const ValueSet& other, Visit visit) const;
    template <class Keep>
    ValueSet combine(const ValueSet& other, Keep keep) const;

    void append(const Interval& interval);
    Bound upper_bound_at(const Cut& cut) const;

    Type type_;
    bool null_;
    bool from_start_;        // Whether the values below the first cut are members.
    std::vector<Cut> cuts_;  // In ascending order. Membership flips at each cut.
};

}  // namespace formsql
