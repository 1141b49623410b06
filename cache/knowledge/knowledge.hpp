// Rule, a fact about where a source has no rows, and Reasoner, which uses rules to prove that a region is
// empty or lies within another. With them a view can answer a query that it does not contain.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "capabilities/forms/cdv.hpp"
#include "capabilities/regions/dnf.hpp"

namespace formsql {

/// A fragment inclusion dependency (FIND) within one source, kept as the regions that it says hold no row: if
/// `fragment` lies within `other`, the part of `fragment` outside `other` is empty.
struct Rule {
    std::string text;  ///< The rule as messages show it.
    std::vector<Region> impossible;

    /// Makes the rule that `fragment` lies within `other` or, with `both_ways`, equals it. Both must be
    /// exact.
    static Rule inclusion(std::string text, const Dnf& fragment, const Dnf& other, bool both_ways);

    bool contradicted_by(const Row& row) const;
};

/// Positions in a list of rules.
using RuleSet = std::set<size_t>;

/// Proves what rules imply inside one region. Every rule is a set of empty regions, so rules chain, combine
/// and apply backwards with no closure computed. Its arguments must outlive it. It errs towards proving
/// nothing.
class Reasoner {
public:
    /// Every region given to it later must lie in `scope`.
    Reasoner(const Schema& schema, const std::vector<Rule>& rules, const Region& scope);

    bool has_rules() const { return !boxes_.empty(); }

    /// A region with the same rows, shrunk wherever a rule cuts off a whole side. Adds the rules to `used`.
    Region tighten(Region region, RuleSet& used) const;

    /// Whether no row can lie in `region`. Adds the rules to `used` only if so.
    bool proves_empty(const Region& region, RuleSet& used);

    /// Whether all rows of `inner` lie in `outer`. Adds the rules to `used` only if so.
    bool proves_within(const Region& inner, const Region& outer, RuleSet& used);

private:
    struct Box {
        const Region* region;
        size_t rule;
    };

    bool refute(const Region& region, RuleSet& used, int& steps);
    const Box* box_around(const Row& row) const;

    const Schema& schema_;
    std::vector<Box> boxes_;
    std::vector<Row> possible_rows_;  // Rows known to break no rule. They refute most later proofs at once.
};

}  // namespace formsql
