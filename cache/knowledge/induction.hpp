#pragma once

#include "capabilities/forms/cdv.hpp"

namespace formsql {

struct InductionOptions {
    int64_t min_support = 5;
    int64_t most = 50;

    /// A rule is left out if unrelated columns would show it at least this often.
    double max_chance = 1e-4;
};

/// All of the rows that lie in `fragment` lie in `within`.
struct InducedRule {
    Region fragment;
    Region within;
    int64_t support;  ///< the rows in `fragment`
    double surprise;  ///< minus the logarithm of the chance
};

/// Rules from a value, or a range, of one column to a value, a few values or a range of another.
/// The least likely by chance come first.
std::vector<InducedRule> induce_rules(const Schema& schema, const std::vector<const Row*>& rows,
                                      const InductionOptions& options);

}  // namespace formsql
