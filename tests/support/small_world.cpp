#include "tests/support/small_world.hpp"

#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include "tests/support/expect.hpp"

namespace formsql {
namespace {

const std::vector<Row>& named_values() {
    static const std::vector<Row> values{{1, 2, 3, 5, 2.5}, {"a", "ab", "B", "ba"}, {1, 2.5}};
    return values;
}

ValueSet random_set(Random& random, size_t column) {
    const Type type = small_schema()[column].type;
    const auto comparison = [&] {
        const auto how = static_cast<Comparison>(random.below(6));
        return ValueSet::where(type, how, random.pick(named_values()[column]));
    };
    ValueSet set = comparison();
    if (random.chance(0.4)) set = random.chance(0.5) ? set.unite(comparison()) : set.intersect(comparison());
    return set.with_null(random.chance(0.25));
}

TextTest random_test(Random& random) {
    const auto kind = static_cast<TextTest::Kind>(random.below(3));
    const std::string text = random.pick(named_values()[1]).text();
    const TextTest test = TextTest::make(kind, text, random.chance(0.5));
    return random.chance(0.3) ? test.negation() : test;
}

}  // namespace

const Schema& small_schema() {
    using enum Operator;
    static const Schema schema(
        "small", {{.name = "n", .type = Type::Integer, .ops = {{GreaterEqual, {"from"}}, {Less, {"below"}}}},
                  {.name = "t", .ops = {{Equal, {"is"}}, {Contains, {"has"}}}, .ignore_case = true},
                  {.name = "r", .type = Type::Real, .ops = {{Greater, {"over"}}, {LessEqual, {"to"}}}}});
    return schema;
}

const std::vector<Row>& small_rows() {
    static const std::vector<Row> rows = [] {
        std::vector<Row> all;
        for (const Value& n : Row{{}, 0, 1, 2, 3, 4, 5, 6}) {
            for (const Value& t : Row{{}, "A", "B", "BA", "a", "aB", "ab", "b", "ba", "cab"}) {
                for (const Value& r : Row{{}, 0.5, 1.0, 2.0, 2.5, 3.0}) all.push_back({n, t, r});
            }
        }
        return all;
    }();
    return rows;
}

Region random_region(Random& random, bool with_text_tests) {
    Region region;
    for (size_t column = 0; column < small_schema().size(); ++column) {
        if (random.chance(0.55)) region = region.with(column, random_set(random, column));
    }
    while (with_text_tests && random.chance(0.5))
        region = region.intersect(Region::where(1, Constraint::passing(random_test(random))));
    return region;
}

void for_many_seeds(int count, const std::function<void(Random&)>& property) {
    rc::detail::TestParams parameters;
    parameters.seed = test_seed();
    parameters.maxSuccess = count;
    parameters.disableShrinking = true;  // A smaller seed gives no simpler case.
    const auto check = [&] {
        const uint64_t seed = *rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<uint64_t>());
        SCOPED_TRACE(fmt::format("seed {}", seed));
        Random random(seed);
        property(random);
        return !testing::Test::HasFailure();
    };
    rc::detail::TestListenerAdapter silent;
    const rc::detail::TestResult result =
        rc::detail::checkTestable(check, rc::detail::TestMetadata(), parameters, silent);
    std::ostringstream report;
    rc::detail::printResultMessage(result, report);
    EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << report.str();
}

std::vector<Row> rows_in(const Region& region, const std::vector<Row>& rows) {
    std::vector<Row> found;
    std::copy_if(rows.begin(), rows.end(), std::back_inserter(found),
                 [&](const Row& row) { return region.contains(row); });
    return found;
}

}  // namespace formsql
