#include "cache/knowledge/induction.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

namespace formsql {
namespace {

using Rows = std::span<const Row* const>;

// A column with more than kMaxCategories values is not examined value by value, and a conclusion lists at
// most kMaxListed values.
constexpr size_t kMaxCategories = 64;
constexpr size_t kMaxListed = 3;

ValueSet range_of(Type type, const Value& low, const Value& high) {
    return ValueSet::spanning(type, {{Bound{low}, Bound{high}}});
}

class Inducer {
public:
    Inducer(const Schema& schema, const std::vector<const Row*>& rows, const InductionOptions& options)
        : schema_(schema), rows_(rows), options_(options), counts_(schema.size()) {
        for (const Row* row : rows) {
            for (size_t column = 0; column < schema.size(); ++column) ++counts_[column][(*row)[column]];
        }
    }

    std::vector<InducedRule> run() && {
        for (size_t column = 0; column < schema_.size(); ++column) {
            std::vector<const Row*> sorted = rows_;
            std::erase_if(sorted, [&](const Row* row) { return (*row)[column].is_null(); });
            std::stable_sort(sorted.begin(), sorted.end(),
                             [&](const Row* a, const Row* b) { return (*a)[column] < (*b)[column]; });
            const std::vector<Rows> groups = groups_of(sorted, column);
            for (size_t other = 0; other < schema_.size(); ++other) {
                if (other == column || !schema_[other].shown) continue;
                if (is_categorical(column)) from_values(groups, column, other);
                if (!is_free_text(schema_[column].type) && is_categorical(other))
                    from_ranges(groups, column, other);
            }
        }
        std::stable_sort(rules_.begin(), rules_.end(), [](const InducedRule& a, const InducedRule& b) {
            return std::pair(a.surprise, a.support) > std::pair(b.surprise, b.support);
        });
        rules_.erase(rules_.begin() + std::min(std::ssize(rules_), options_.max_rules), rules_.end());
        return std::move(rules_);
    }

private:
    bool is_categorical(size_t column) const {
        return counts_[column].size() <= std::min(kMaxCategories, std::max<size_t>(2, rows_.size() / 3));
    }

    /// Splits rows sorted by `column` into groups with the same value there.
    static std::vector<Rows> groups_of(Rows sorted, size_t column) {
        std::vector<Rows> groups;
        for (auto first = sorted.begin(); first != sorted.end(); first = groups.back().end()) {
            groups.emplace_back(first, std::find_if(first, sorted.end(), [&](const Row* row) {
                                    return (*row)[column] != (**first)[column];
                                }));
        }
        return groups;
    }

    /// The values that rows have in a column, or the range of them; nothing if that cannot be said briefly.
    std::optional<ValueSet> summary(Rows rows, size_t column) const {
        std::vector<Value> values;
        for (const Row* row : rows) values.push_back((*row)[column]);
        const ValueSet all = ValueSet::of(schema_[column].type, std::move(values));
        const std::vector<Value> listed = all.values();
        if (listed.size() <= 1 || (listed.size() <= kMaxListed && is_categorical(column))) return all;
        if (is_free_text(schema_[column].type)) return std::nullopt;
        return range_of(schema_[column].type, listed.front(), listed.back()).with_null(all.has_null());
    }

    void from_values(const std::vector<Rows>& groups, size_t column, size_t other) {
        for (const Rows group : groups) {
            const std::optional<ValueSet> within = summary(group, other);
            if (within)
                add(column, ValueSet::of(schema_[column].type, {(*group.front())[column]}), other, *within,
                    std::ssize(group), groups.size());
        }
    }

    /// Adds a rule for each maximal range of `column` over which `other` does not change.
    void from_ranges(const std::vector<Rows>& groups, size_t column, size_t other) {
        for (size_t first = 0, end = 0; first < groups.size(); first = std::max(end, first + 1)) {
            const Value& value = (*groups[first].front())[other];
            const auto has_it = [&](Rows group) {
                return std::all_of(group.begin(), group.end(),
                                   [&](const Row* row) { return (*row)[other] == value; });
            };
            for (end = first; end < groups.size() && has_it(groups[end]);) ++end;
            if (end < first + 2) continue;
            add(column,
                range_of(schema_[column].type, (*groups[first].front())[column],
                         (*groups[end - 1].front())[column]),
                other, ValueSet::of(schema_[other].type, {value}),
                groups[end - 1].end() - groups[first].begin(), groups.size());
        }
    }

    /// Adds a rule if it has enough support and is unlikely to be chance. `tries` is the number of such
    /// fragments examined.
    void add(size_t column, const ValueSet& fragment, size_t other, const ValueSet& within, int64_t support,
             size_t tries) {
        if (support < options_.min_support) return;
        int64_t inside = 0;
        for (const auto& [value, count] : counts_[other]) inside += within.contains(value) ? count : 0;
        // The conclusion was fitted to the rows, so the two rows at its ends are no evidence for it.
        const double share = static_cast<double>(inside) / static_cast<double>(rows_.size());
        const double surprise =
            -static_cast<double>(support - 2) * std::log(share) - std::log(static_cast<double>(tries));
        if (inside == std::ssize(rows_) || std::min(1.0, std::exp(-surprise)) > options_.max_chance) return;
        rules_.push_back({Region::where(column, fragment), Region::where(other, within), support, surprise});
    }

    const Schema& schema_;
    const std::vector<const Row*>& rows_;
    const InductionOptions& options_;
    std::vector<std::map<Value, int64_t>> counts_;
    std::vector<InducedRule> rules_;
};

}  // namespace

std::vector<InducedRule> induce_rules(const Schema& schema, const std::vector<const Row*>& rows,
                                      const InductionOptions& options) {
    return Inducer(schema, rows, options).run();
}

}  // namespace formsql
