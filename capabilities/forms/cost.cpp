#include "capabilities/forms/cost.hpp"

#include <algorithm>

namespace formsql {
namespace {

constexpr double kOneValue = 1.0 / 50;
constexpr double kOneText = 1.0 / 10;
constexpr double kOneBound = 1.0 / 2;

double share_of_values(const Column& column, const ValueSet& values) {
    if (const std::optional<uint64_t> all = column.domain ? column.domain->count() : std::nullopt) {
        return static_cast<double>(values.intersect(*column.domain).count().value_or(*all)) /
               static_cast<double>(*all);
    }
    if (!values.has_values()) return kOneValue;
    if (is_enumerable(column.type)) return values.has_all_values() ? 1 : kOneBound;
    const Interval span = values.span();
    const double by_bounds = (span.low ? kOneBound : 1) * (span.high ? kOneBound : 1);
    const std::optional<uint64_t> count = values.count();
    return count ? std::min(by_bounds, static_cast<double>(*count) * kOneValue) : by_bounds;
}

}  // namespace

double selectivity(const Column& column, const Constraint& constraint) {
    double share = share_of_values(column, constraint.values());
    for (const TextTest& test : constraint.tests()) {
        if (!test.negated) share *= test.kind == TextTest::Kind::Equals ? kOneValue : kOneText;
    }
    return share;
}

double expected_pages(const Schema& schema, const Region& region) {
    double pages = kPagesOfWholeTable;
    for (const auto& [column, constraint] : region.sides()) pages *= selectivity(schema[column], *constraint);
    return std::max(1.0, pages);
}

}  // namespace formsql
