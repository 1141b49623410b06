// Constraint, what a region allows in one column: the members of a ValueSet that are NULL or pass all of some
// text tests. It is immutable. With no tests its operations are exact; with tests, contains() and empty() err
// towards false and intersects() towards true.
#pragma once

#include <vector>

#include "capabilities/regions/text_test.hpp"
#include "capabilities/values/value_set.hpp"

namespace formsql {

class Constraint {
public:
    Constraint(ValueSet values) : values_(std::move(values)) {}

    /// `tests` must be empty unless the column is text.
    Constraint(ValueSet values, std::vector<TextTest> tests);

    /// The texts that pass `test`.
    static Constraint passing(TextTest test);

    const ValueSet& values() const { return values_; }
    const std::vector<TextTest>& tests() const { return tests_; }

    bool empty() const { return values_.empty(); }
    bool allows_all() const { return values_.has_null() && values_.has_all_values() && tests_.empty(); }

    bool contains(const Value& value) const;
    bool contains(const Constraint& other) const;
    bool intersects(const Constraint& other) const;
    Constraint intersect(const Constraint& other) const;

    /// Every value that this does not allow, NULL included, as disjoint constraints.
    std::vector<Constraint> complement() const;

    /// A constraint that allows all that either does. Exact if their tests are the same.
    Constraint hull(const Constraint& other) const;

    bool operator==(const Constraint& other) const = default;

private:
    bool guarantees(const TextTest& test) const;
    void absorb_exact_tests();
    void apply_tests_to_listed_values();
    void drop_implied_tests();

    ValueSet values_;
    std::vector<TextTest> tests_;  // Sorted. There are none if the values can be listed.
};

}  // namespace formsql
