#include "wrappers/planning/widening.hpp"

#include <cmath>

#include "cache/store/codec.hpp"
#include "capabilities/forms/cost.hpp"

namespace formsql {
namespace {

// The stake of a wide search is the number of requests that it could save. Its first page is fetched just to
// learn its size only where that is a small part of the stake.
constexpr double kMinStakeNow = 8;
constexpr double kMinStakeWithFuture = 2;
constexpr double kMinSpent = 3;

// One view may take this share of the cache.
constexpr double kShareOfBudget = 0.5;

bool must_stay(const Column& column) {
    return column.must_be_bound() || !column.shown;
}

/// Returns `native` with only the columns for which `keeps` is true, or nothing if that drops no term.
template <class Keeps>
std::optional<NativeQuery> with_only_columns(const NativeQuery& native, Keeps keeps) {
    NativeQuery wide{{}, native.region, {}};
    for (const Term& term : native.terms) {
        if (keeps(term.column)) {
            wide.terms.push_back(term);
        } else {
            wide.region = wide.region.without(term.column);
        }
    }
    wide.filter = wide.region;
    return wide.terms.size() < native.terms.size() ? std::optional(std::move(wide)) : std::nullopt;
}

bool all_have(const std::vector<PlannedSearch>& searches, const Term& term) {
    return std::all_of(searches.begin(), searches.end(), [&](const PlannedSearch& planned) {
        return std::all_of(planned.natives.begin(), planned.natives.end(), [&](const NativeQuery& native) {
            return std::find(native.terms.begin(), native.terms.end(), term) != native.terms.end();
        });
    });
}

/// The search with just the terms that all `searches` share. Those of a join, for example, share all but the
/// join column.
std::optional<NativeQuery> common_search(const std::vector<PlannedSearch>& searches) {
    const NativeQuery& first = searches.front().natives.front();
    return with_only_columns(first, [&](size_t column) {
        return std::all_of(first.terms.begin(), first.terms.end(), [&](const Term& term) {
            return term.column != column || all_have(searches, term);
        });
    });
}

class WideSearchChooser {
public:
    WideSearchChooser(const Schema& schema, CostModel& cost_model, int64_t spare_requests, int64_t budget)
        : schema_(schema),
          cost_model_(cost_model),
          spare_(static_cast<double>(spare_requests)),
          max_pages_(kShareOfBudget * static_cast<double>(budget) /
                     std::max(1.0, cost_model.bytes_per_page())) {}

    /// Appends to `chosen` either the searches of `group` or one wide search that replaces them. All of them
    /// must have the same values in the mandatory columns.
    void choose(std::vector<PlannedSearch> group, std::vector<PlannedSearch>& chosen) {
        std::vector<NativeQuery> candidates = wider_searches(schema_, group.front());
        if (group.size() > 1) {
            candidates.resize(1);
            std::optional<NativeQuery> common = common_search(group);
            if (common && common->region != candidates.front().region)
                candidates.push_back(std::move(*common));
        }
        std::optional<PlannedSearch> best;
        for (NativeQuery& candidate : candidates) {
            // Take the widest candidate that is known to pay, or else the narrowest that is worth probing.
            if (best && best->expected_pages) break;
            if (std::optional<PlannedSearch> wide = evaluate(std::move(candidate), group.size()))
                best = std::move(wide);
        }
        if (!best) {
            std::move(group.begin(), group.end(), std::back_inserter(chosen));
            return;
        }
        spare_ -= std::min(static_cast<double>(best->max_pages), std::ceil(best->expected_pages.value_or(1)));
        best->instead_of = std::move(group);
        chosen.push_back(std::move(*best));
    }

private:
    std::optional<PlannedSearch> evaluate(NativeQuery wide, size_t searches) {
        const CostEstimate estimate = cost_model_.estimate(wide.region);
        const auto count = static_cast<double>(searches);
        const double stake = (searches == 1 ? cost_model_.requests_per_search() : count) +
                             estimate.leeway * estimate.future_requests;
        const double allowed = std::min({stake, spare_, std::max(max_pages_, count)});
        // The average size of other wide searches says little once the narrow searches under this one have
        // cost a good part of it.
        const bool worth_probing =
            !estimate.pages_are_measured &&
            (count >= kMinStakeNow || (estimate.spent >= kMinSpent && estimate.future_requests > 0) ||
             (!estimate.pages && estimate.future_requests > 0 && stake >= kMinStakeWithFuture));
        const bool pays = estimate.pages && std::round(*estimate.pages) <= allowed;
        if (allowed < 1 || (!pays && !worth_probing)) return std::nullopt;
        // Once the first page is paid for, only the rest count.
        const double max_pages = std::min(allowed + 1, spare_);
        return PlannedSearch{
            {std::move(wide)}, static_cast<int64_t>(max_pages), {}, pays ? estimate.pages : std::nullopt};
    }

    const Schema& schema_;
    CostModel& cost_model_;
    double spare_;
    double max_pages_;
};

}  // namespace

std::vector<NativeQuery> wider_searches(const Schema& schema, const PlannedSearch& planned) {
    const NativeQuery& first = planned.natives.front();
    const auto is_shared = [&](const Term& term) {
        return term.op != Operator::In || planned.natives.back().region.on(term.column)->contains(term.value);
    };
    const Term* best = nullptr;
    const auto share = [&](const Term& term) {
        return selectivity(schema[term.column], *first.region.on(term.column));
    };
    for (const Term& term : first.terms) {
        if (first.region.on(term.column) == nullptr) continue;
        if (must_stay(schema[term.column]) && !is_shared(term)) return {};
        const bool is_equality = (term.op == Operator::Equal || term.op == Operator::In) && is_shared(term);
        if (is_equality && !must_stay(schema[term.column]) && (best == nullptr || share(term) < share(*best)))
            best = &term;
    }
    std::vector<NativeQuery> wider;
    if (auto wide = with_only_columns(first, [&](size_t column) { return must_stay(schema[column]); }))
        wider.push_back(std::move(*wide));
    const bool has_mandatory = !wider.empty() && !wider.front().terms.empty();
    if (best == nullptr || has_mandatory) return wider;
    if (auto wide = with_only_columns(first, [&](size_t column) { return column == best->column; }))
        wider.push_back(std::move(*wide));
    return wider;
}

std::vector<PlannedSearch> widened(const Schema& schema, CostModel& cost_model,
                                   std::vector<PlannedSearch> searches, int64_t spare_requests,
                                   int64_t budget) {
    WideSearchChooser chooser(schema, cost_model, spare_requests - std::ssize(searches), budget);
    std::vector<PlannedSearch> chosen;
    std::map<std::string, std::vector<PlannedSearch>> groups;
    for (PlannedSearch& planned : searches) {
        const std::vector<NativeQuery> wider = wider_searches(schema, planned);
        if (wider.empty()) {
            chosen.push_back(std::move(planned));
        } else {
            groups[encode_region(wider.front().region)].push_back(std::move(planned));
        }
    }
    for (auto& [wide, group] : groups) chooser.choose(std::move(group), chosen);
    return chosen;
}

}  // namespace formsql
