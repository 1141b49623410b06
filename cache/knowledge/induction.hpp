// Rule induction: finds rules of the form "all rows in this fragment lie within that region" that hold for a
// set of rows, and are unlikely to hold by chance.
#pragma once

#include "capabilities/forms/cdv.hpp"

namespace formsql {

struct InductionOptions {
    int64_t min_support = 5;
    int64_t max_rules = 50;

    /// A rule is left out if unrelated columns would show it at least this often.
    double max_chance = 1e-4;
};

/// A rule that says that every row in `fragment` lies in `within`.
struct InducedRule {
    Region fragment;
    Region within;
    int64_t support;  ///< The number of rows in `fragment`.
    double surprise;  ///< Minus the logarithm of the probability that the rule holds by chance.
};

/// Finds rules from a value, or a range, of one column to a value, a few values or a range of another. The
/// rules least likely to hold by chance come first.
std::vector<InducedRule> induce_rules(const Schema& schema, const std::vector<const Row*>& rows,
                                      const InductionOptions& options);

}  // namespace formsql
