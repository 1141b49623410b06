// Tests of values, sets of values, and dates.

#include "capabilities/values/date.hpp"
#include "capabilities/values/value_set.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/oracle.hpp"

namespace formsql {
namespace {

TEST(Values, CompareAsSqliteDoes) {
    const Row values{
        -1,   0,   0.5, 2,   2.0,     int64_t{9007199254740993}, 9007199254740992.0, INT64_MAX, 1e19, "",
        "10", "9", "A", "a", "\u00E9"};
    Oracle oracle;
    for (const Value& a : values) {
        for (const Value& b : values) {
            const auto literal = [](const Value& value) {
                return value.is_real() ? fmt::format("{:.1f}", value.real()) : value.to_sql();
            };
            const Row expected =
                oracle.rows(fmt::format("SELECT {0} < {1}, {0} = {1}", literal(a), literal(b))).front();
            EXPECT_EQ((Row{a < b ? 1 : 0, a == b ? 1 : 0}), expected) << a << " and " << b;
        }
    }
}

TEST(ValueSets, IntegersAndDatesAreDiscrete) {
    EXPECT_EQ(ValueSet::where(Type::Integer, Comparison::Greater, 4),
              ValueSet::where(Type::Integer, Comparison::GreaterEqual, 5));
    EXPECT_EQ(ValueSet::where(Type::Integer, Comparison::Less, 4.5),
              ValueSet::where(Type::Integer, Comparison::LessEqual, 4));
    EXPECT_EQ(ValueSet::where(Type::Date, Comparison::Greater, "2024-02-29"),
              ValueSet::where(Type::Date, Comparison::GreaterEqual, "2024-03"));
    EXPECT_NE(ValueSet::where(Type::Real, Comparison::Greater, 4),
              ValueSet::where(Type::Real, Comparison::GreaterEqual, 5));
    EXPECT_TRUE(ValueSet::where(Type::Integer, Comparison::Greater, INT64_MAX).empty());
}

TEST(ValueSets, ComplementIsNotSqlsNot) {
    const ValueSet rest = ValueSet::where(Type::Integer, Comparison::Less, 5).complement();
    EXPECT_TRUE(rest.contains(Value()));
    EXPECT_TRUE(rest.contains(Value(5)));
    EXPECT_FALSE(rest.contains(Value(4)));
}

TEST(Dates, AreRealDays) {
    EXPECT_EQ(parse_day("1970-01-02"), 1);
    EXPECT_EQ(iso_date(first_day_from("2023-02-29")), "2023-03-01");
    for (const char* text : {"2023-02-29", "2023-2-1", "2023-13-01", "2023-01-01 "})
        EXPECT_FALSE(parse_day(text)) << text;
}

}  // namespace
}  // namespace formsql
