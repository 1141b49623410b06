#include "capabilities/regions/constraint.hpp"

#include <algorithm>

#include "base/text/strings.hpp"

namespace formsql {

Constraint::Constraint(ValueSet values, std::vector<TextTest> tests)
    : values_(std::move(values)), tests_(std::move(tests)) {
    if (tests_.empty()) return;
    absorb_exact_tests();
    drop_implied_tests();
    apply_tests_to_listed_values();
}

Constraint Constraint::passing(TextTest test) {
    return {ValueSet::not_null(Type::Text), {std::move(test)}};
}

/// Moves each test that a ValueSet can express into `values_`.
void Constraint::absorb_exact_tests() {
    std::erase_if(tests_, [&](const TextTest& test) {
        const bool equals = test.kind == TextTest::Kind::Equals;
        if (equals ? test.ignore_case && has_letter(test.text) : !test.text.empty()) return false;
        const ValueSet passing =
            equals ? ValueSet::of(Type::Text, {test.text}) : ValueSet::not_null(Type::Text);
        values_ = test.negated ? values_.subtract(passing) : values_.intersect(passing.with_null(true));
        return true;
    });
}

void Constraint::drop_implied_tests() {
    std::sort(tests_.begin(), tests_.end());
    tests_.erase(std::unique(tests_.begin(), tests_.end()), tests_.end());
    std::vector<TextTest> needed;
    for (const TextTest& test : tests_) {
        if (guarantees(test.negation())) values_ = values_.intersect(ValueSet::only_null(Type::Text));
        const auto stronger = [&](const TextTest& other) { return &other != &test && other.implies(test); };
        if (std::none_of(tests_.begin(), tests_.end(), stronger)) needed.push_back(test);
    }
    tests_ = std::move(needed);
}

void Constraint::apply_tests_to_listed_values() {
    if (!values_.count()) return;
    std::vector<Value> members = values_.values();
    std::erase_if(members, [&](const Value& value) { return !contains(value); });
    values_ = ValueSet::of(Type::Text, std::move(members)).with_null(values_.has_null());
    tests_.clear();
}

/// Whether every text allowed here passes `test`. Errs towards false.
bool Constraint::guarantees(const TextTest& test) const {
    if (std::any_of(tests_.begin(), tests_.end(), [&](const TextTest& held) { return held.implies(test); })) {
        return true;
    }
    if (!values_.count()) return false;
    const std::vector<Value> members = values_.values();
    return std::all_of(members.begin(), members.end(), [&](const Value& v) { return test.passes(v.text()); });
}

bool Constraint::contains(const Value& value) const {
    if (!values_.contains(value)) return false;
    return !value.is_text() || std::all_of(tests_.begin(), tests_.end(),
                                           [&](const TextTest& t) { return t.passes(value.text()); });
}

bool Constraint::contains(const Constraint& other) const {
    return values_.contains(other.values_) &&
           std::all_of(tests_.begin(), tests_.end(),
                       [&](const TextTest& test) { return other.guarantees(test); });
}

bool Constraint::intersects(const Constraint& other) const {
    if (!values_.intersects(other.values_)) return false;
    return (tests_.empty() && other.tests_.empty()) || !intersect(other).empty();
}

Constraint Constraint::intersect(const Constraint& other) const {
    std::vector<TextTest> tests = tests_;
    tests.insert(tests.end(), other.tests_.begin(), other.tests_.end());
    return {values_.intersect(other.values_), std::move(tests)};
}

std::vector<Constraint> Constraint::complement() const {
    std::vector<Constraint> parts{values_.complement()};
    std::vector<TextTest> passed;
    for (const TextTest& test : tests_) {
        passed.push_back(test.negation());
        parts.emplace_back(values_.with_null(false), passed);
        passed.back() = test;
    }
    std::erase_if(parts, [](const Constraint& part) { return part.empty(); });
    return parts;
}

Constraint Constraint::hull(const Constraint& other) const {
    std::vector<TextTest> common;
    for (const TextTest& test : tests_) {
        if (other.guarantees(test)) common.push_back(test);
    }
    for (const TextTest& test : other.tests_) {
        if (guarantees(test)) common.push_back(test);
    }
    return {values_.unite(other.values_), std::move(common)};
}

}  // namespace formsql
