#include "wrappers/fetch/split.hpp"

namespace formsql {
namespace {

constexpr uint64_t kMaxValues = 5000;

/// The values of a column in the rows seen that are in `wanted`, in ascending order and with duplicates.
std::vector<Value> values_seen(const std::vector<Row>& seen, size_t column, const ValueSet& wanted) {
    std::vector<Value> values;
    for (const Row& row : seen) {
        if (!row[column].is_null() && wanted.contains(row[column])) values.push_back(row[column]);
    }
    std::sort(values.begin(), values.end());
    return values;
}

std::optional<Value> midpoint(const ValueSet& wanted) {
    const auto [low, high] = wanted.span();
    if (!low || !high) return std::nullopt;
    if (has_positions(wanted.type())) {
        const int64_t a = position_of(wanted.type(), low->value);
        const int64_t b = position_of(wanted.type(), high->value);
        // The sum of two integers may overflow.
        return value_near(wanted.type(), is_numeric(wanted.type()) ? a / 2 + b / 2 : (a + b) / 2);
    }
    if (!is_numeric(wanted.type())) return std::nullopt;
    return low->value.number() / 2 + high->value.number() / 2;
}

/// The value at which to cut a range: normally the median of the rows seen. If the site sorts by the column,
/// those rows all come from one end of the range, so the midpoint of the range is preferred.
std::optional<Value> pivot(const std::vector<Row>& seen, size_t column, const ValueSet& wanted) {
    const std::vector<Value> values = values_seen(seen, column, wanted);
    if (values.empty()) return midpoint(wanted);
    const auto ascending = [&](const Row& a, const Row& b) { return a[column] < b[column]; };
    if (values.front() != values.back() && values.size() > 4) {
        if (std::is_sorted(seen.begin(), seen.end(), ascending))
            return midpoint(wanted).value_or(values.back());
        if (std::is_sorted(seen.rbegin(), seen.rend(), ascending))
            return midpoint(wanted).value_or(values[1]);
    }
    return values[values.size() / 2];
}

/// The values that a search for `wanted` may return, once its bounds have been rounded.
ValueSet within_reach(const Column& column, const ValueSet& wanted) {
    ValueSet reached = ValueSet::not_null(column.type);
    const auto [low, high] = wanted.span();
    if (low) reached = reached.intersect(column.reach(Operator::Greater, low->value).possible);
    if (high) reached = reached.intersect(column.reach(Operator::LessEqual, high->value).possible);
    return reached.unite(wanted);
}

/// The values at which to try a cut. A field that rounds can tell two parts apart only at a bound that it can
/// write, so those are the nearest such bounds on either side of the pivot.
std::vector<Value> cuts_to_try(const Column& column, size_t index, const std::vector<Row>& seen,
                               const ValueSet& wanted) {
    // If the rows seen all lie in a gap between the wanted ranges, a cut there leaves them out.
    if (const std::vector<Interval> ranges = wanted.intervals();
        ranges.size() > 1 && values_seen(seen, index, wanted).empty()) {
        if (const std::optional<Bound>& low = ranges[ranges.size() / 2].low) return {low->value};
    }
    std::optional<Value> value = pivot(seen, index, wanted);
    if (!column.reach) return value ? std::vector{*value} : std::vector<Value>();
    // All rows seen may be from just outside an open range. Its other end is then the place to cut.
    if (!value && !values_seen(seen, index, within_reach(column, wanted)).empty()) {
        const auto [low, high] = wanted.span();
        const Bound end = high.value_or(low.value_or(Bound()));
        value = end.inclusive ? end.value : next_value(column.type, end.value, high ? -1 : +1);
    }
    if (!value) return {};
    std::vector<Value> cuts;
    if (const auto low = column.reach(Operator::GreaterEqual, *value).sure.span().low)
        cuts.push_back(low->value);
    if (const auto high = column.reach(Operator::LessEqual, *value).sure.span().high;
        high && !high->inclusive)
        cuts.push_back(high->value);
    return cuts;
}

std::vector<ValueSet> cut_at(const ValueSet& wanted, const Value& value) {
    const auto side = [&](Comparison comparison) {
        return wanted.intersect(ValueSet::where(wanted.type(), comparison, value));
    };
    if (side(Comparison::Less).empty()) return {side(Comparison::Equal), side(Comparison::Greater)};
    return {side(Comparison::Less), side(Comparison::GreaterEqual)};
}

std::vector<ValueSet> one_by_one(const ValueSet& wanted) {
    std::vector<ValueSet> parts;
    if (wanted.count().value_or(kMaxValues + 1) > kMaxValues) return parts;
    for (const Value& value : wanted.values()) parts.push_back(ValueSet::of(wanted.type(), {value}));
    return parts;
}

class Splitter {
public:
    Splitter(const Schema& schema, const NativeQuery& whole, const std::vector<Row>& seen)
        : schema_(schema),
          whole_(whole),
          seen_(seen),
          wanted_(whole.filter.intersect(whole.region).intersect(schema.universe())) {}

    /// The best split. One that separates the rows seen is preferred, then the one with the fewest searches,
    /// and then the one whose largest part has the fewest of those rows.
    std::vector<NativeQuery> best() {
        for (size_t column = 0; column < schema_.size(); ++column) {
            const Constraint* wanted = wanted_.on(column);
            // A search that fills in a column never finds its NULLs, so a split by it would lose them.
            if (wanted == nullptr || wanted->values().has_null() || !schema_[column].shown ||
                schema_[column].ops.empty())
                continue;
            for (const Value& value : cuts_to_try(schema_[column], column, seen_, wanted->values()))
                consider(column, cut_at(wanted->values(), value));
            consider(column, one_by_one(wanted->values()));
        }
        return std::move(best_);
    }

private:
    void consider(size_t column, const std::vector<ValueSet>& parts) {
        std::vector<NativeQuery> searches;
        int64_t largest = 0;
        for (const ValueSet& part : parts) {
            const Region piece = wanted_.intersect(Region::where(column, part));
            if (piece.empty()) continue;
            std::optional<NativeQuery> search = narrowed(column, piece);
            if (!search) return;
            largest = std::max<int64_t>(
                largest, std::count_if(seen_.begin(), seen_.end(),
                                       [&](const Row& row) { return search->region.contains(row); }));
            searches.push_back(std::move(*search));
        }
        const bool separates_rows = largest < std::ssize(seen_);
        const std::tuple rank(!separates_rows, searches.size(), largest);
        if (searches.empty() || (!best_.empty() && rank >= best_rank_)) return;
        best_ = std::move(searches);
        best_rank_ = rank;
    }

    /// The original search with only this column's fields changed. Returns nothing unless that narrows it.
    std::optional<NativeQuery> narrowed(size_t column, const Region& piece) const {
        const std::optional<Binding> binding = bind_whole(schema_, column, *piece.on(column));
        if (!binding) return std::nullopt;
        NativeQuery search{whole_.terms, whole_.region.with(column, binding->returned), piece};
        const Region before = whole_.region.intersect(schema_.universe());
        const Region after = search.region.intersect(schema_.universe());
        if (!before.contains(after) || before == after) return std::nullopt;
        std::erase_if(search.terms, [&](const Term& term) { return term.column == column; });
        for (const Term& term : binding->terms) {
            const auto shares_field = [&](const Term& other) {
                return other.column != column && !field_of(other).fits_with(field_of(term));
            };
            if (std::any_of(search.terms.begin(), search.terms.end(), shares_field)) return std::nullopt;
            search.terms.push_back(term);
        }
        return search;
    }

    const FormField& field_of(const Term& term) const { return schema_[term.column].ops.at(term.op); }

    const Schema& schema_;
    const NativeQuery& whole_;
    const std::vector<Row>& seen_;
    Region wanted_;
    std::vector<NativeQuery> best_;
    std::tuple<bool, size_t, int64_t> best_rank_;
};

}  // namespace

std::vector<PlannedSearch> split_capped(const Schema& schema, const PlannedSearch& capped,
                                        const std::vector<Row>& seen) {
    const std::vector<NativeQuery>& natives = capped.natives;
    if (natives.size() > 1) {
        const auto middle = natives.begin() + std::ssize(natives) / 2;
        return {PlannedSearch{{natives.begin(), middle}}, PlannedSearch{{middle, natives.end()}}};
    }
    std::vector<PlannedSearch> planned_searches;
    for (NativeQuery& search : Splitter(schema, natives.front(), seen).best())
        planned_searches.push_back({{std::move(search)}});
    return planned_searches;
}

}  // namespace formsql
