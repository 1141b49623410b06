// Tests of regions and their algebra, of patterns, and of the disjunctive normal form.

#include "capabilities/forms/sql_text.hpp"
#include "capabilities/regions/dnf.hpp"
#include "capabilities/regions/geometry.hpp"
#include "capabilities/regions/pattern.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/oracle.hpp"
#include "tests/support/small_world.hpp"

namespace formsql {
namespace {

bool all_rows(const std::function<bool(const Row&)>& holds) {
    return std::all_of(small_rows().begin(), small_rows().end(), holds);
}

TEST(Regions, IntersectAndSubtractAgreeWithEveryRow) {
    for_many_seeds(300, [](Random& random) {
        const Region a = random_region(random, true);
        const Region b = random_region(random, true);
        const Region both = a.intersect(b);
        const Region around = a.hull(b);
        const std::optional<Region> either = a.unite(b);
        const std::vector<Region> rest = a.subtract(b);
        for (const Row& row : small_rows()) {
            const bool in_a = a.contains(row);
            const bool in_b = b.contains(row);
            ASSERT_EQ(both.contains(row), in_a && in_b);
            ASSERT_EQ(std::count_if(rest.begin(), rest.end(),
                                    [&](const Region& piece) { return piece.contains(row); }),
                      in_a && !in_b ? 1 : 0);
            ASSERT_TRUE(around.contains(row) || !(in_a || in_b));
            ASSERT_TRUE(!either || either->contains(row) == (in_a || in_b));
        }
    });
}

TEST(Regions, ContainsAndEmptyAreExactWithoutTextTests) {
    for_many_seeds(500, [](Random& random) {
        const Region a = random_region(random);
        const Region b = random_region(random);
        EXPECT_EQ(a.empty(), all_rows([&](const Row& row) { return !a.contains(row); }));
        EXPECT_EQ(a.contains(b),
                  all_rows([&](const Row& row) { return a.contains(row) || !b.contains(row); }));
        EXPECT_EQ(a.intersects(b),
                  !all_rows([&](const Row& row) { return !a.contains(row) || !b.contains(row); }));
        EXPECT_EQ(a == b, a.contains(b) && b.contains(a));
    });
}

TEST(Regions, WithTextTestsDoubtIsAMiss) {
    for_many_seeds(1000, [](Random& random) {
        const Region a = random_region(random, true).without(0).without(2);
        const Region b = random_region(random, true).without(0).without(2);
        EXPECT_TRUE(!a.contains(b) ||
                    all_rows([&](const Row& row) { return a.contains(row) || !b.contains(row); }));
        EXPECT_TRUE(a.intersects(b) ||
                    all_rows([&](const Row& row) { return !a.contains(row) || !b.contains(row); }));
    });
}

TEST(Regions, TheirSqlSelectsTheirRows) {
    Oracle oracle;
    oracle.rows("CREATE TABLE small(n INTEGER, t TEXT, r REAL)");
    for (const Row& row : small_rows())
        oracle.rows(fmt::format("INSERT INTO small VALUES ({}, {}, {})", row[0].to_sql(), row[1].to_sql(),
                                row[2].to_sql()));
    for_many_seeds(200, [&](Random& random) {
        const Region region = random_region(random, true);
        const std::string condition = to_sql(region, small_schema());
        EXPECT_EQ(oracle.rows("SELECT * FROM small WHERE " + condition), rows_in(region, small_rows()))
            << condition;
    });
}

TEST(Patterns, NeverLoseARowAndSayWhenTheyAreExact) {
    Oracle oracle;
    for_many_seeds(400, [&](Random& random) {
        const bool is_like = random.chance(0.5);
        std::string pattern;
        while (random.chance(0.75)) pattern += random.pick(std::string(is_like ? "abB%%_" : "abB**?["));
        const PatternMatch match = is_like ? like(Type::Text, pattern) : glob(Type::Text, pattern);
        for (const char* text : {"", "a", "A", "ab", "aB", "Bab", "bba", "a\u00E9b"}) {
            const bool expected =
                oracle.rows(fmt::format("SELECT '{}' {} '{}'", text, is_like ? "LIKE" : "GLOB", pattern))
                    .front()
                    .front() == 1;
            const bool found = match.constraint.contains(Value(text));
            EXPECT_TRUE(match.exact ? found == expected : found || !expected) << text << " and " << pattern;
        }
    });
}

TEST(Dnf, PastItsLimitItIsWidenedAndSaysSo) {
    Dnf all = Dnf::everything();
    for (size_t pair = 0; pair < 40; ++pair) {
        Dnf either(Region::where(2 * pair, ValueSet::of(Type::Integer, {1})));
        either.add(Dnf(Region::where(2 * pair + 1, ValueSet::of(Type::Integer, {1}))));
        all = all.both(either);
    }
    EXPECT_LE(all.regions().size(), 256U);
    EXPECT_FALSE(all.exact());
    EXPECT_TRUE(all.contains(Row(80, 1)));
}

TEST(Geometry, MeasuresOverlapAndDistance) {
    const auto range = [](int low, int high) {
        return Region::where(0, ValueSet::spanning(Type::Integer, {{Bound{low}, Bound{high}}}));
    };
    const Region near = range(6, 30);
    const Region far = range(100, 110);
    EXPECT_THAT(overlap_shares(range(1, 10), {&near, &far}),
                testing::ElementsAre(testing::DoubleNear(0.5, 0.01), 0));
    const std::vector<double> distances = centre_distances(range(1, 10), {&near, &far});
    EXPECT_LT(distances[0], distances[1]);
}

}  // namespace
}  // namespace formsql
