// Tests of what every row of the table of type traits must satisfy.

#include "capabilities/values/timestamp.hpp"
#include "capabilities/values/value_set.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/small_world.hpp"

namespace formsql {
namespace {

std::vector<Type> every_type() {
    std::vector<Type> types;
    for (size_t i = 0; i < kTypeCount; ++i) types.push_back(static_cast<Type>(i));
    return types;
}

TEST(Types, KeepTheNumbersThatCachesStore) {
    std::vector<std::string_view> names;
    for (const Type type : every_type()) names.push_back(type_name(type));
    EXPECT_THAT(names, testing::ElementsAre("text", "integer", "real", "date", "boolean", "timestamp"));
}

TEST(Types, RanksFollowTheOrderOfValuesWithNoGaps) {
    for (const Type type : every_type()) {
        const Ranking* ranking = traits_of(type).ranking;
        if (ranking == nullptr || is_enumerable(type)) continue;
        for_many_seeds(100, [&](Random& random) {
            const int64_t rank =
                random.pick(std::array{ranking->first, int64_t{-500}, ranking->last - 1001}) +
                random.between(0, 1000);
            const Value value = ranking->at_rank(rank);
            const Value next = ranking->at_rank(rank + 1);
            EXPECT_TRUE(fits_type(value, type));
            EXPECT_EQ(ranking->rank(value), rank);
            EXPECT_LT(value, next);
            EXPECT_TRUE(ValueSet::where(type, Comparison::Greater, value) ==
                        ValueSet::where(type, Comparison::GreaterEqual, next));
        });
    }
}

TEST(Types, AFixedTextHasAValidSample) {
    for (const Type type : every_type()) {
        if (!is_fixed_text(type)) continue;
        const TypeTraits& traits = traits_of(type);
        EXPECT_TRUE(fits_type(std::string(traits.sample_text), type));
        EXPECT_EQ(is_discrete(type) ? traits.sample_text.size() : 0, traits.text_width);
        EXPECT_FALSE(fits_type("soon", type));
        EXPECT_FALSE(fits_type(1, type));
    }
}

bool holds(const Value& value, Comparison comparison, const Value& operand) {
    const int side = compare(value, operand);
    const std::array outcomes{side == 0, side != 0, side<0, side <= 0, side> 0, side >= 0};
    return outcomes.at(static_cast<size_t>(comparison));
}

TEST(Types, AnySetOfBooleansIsCanonicalAndCanBeListed) {
    for (const Value& operand : Row{-1, -0.5, 0, 0.5, 1, 1.0, 2, INT64_MAX, INT64_MIN, 1e300, "true"}) {
        for (int i = 0; i < 6; ++i) {
            const auto comparison = static_cast<Comparison>(i);
            Row members{0, 1};
            std::erase_if(members, [&](const Value& value) { return !holds(value, comparison, operand); });
            const ValueSet set = ValueSet::where(Type::Boolean, comparison, operand);
            EXPECT_TRUE(set == ValueSet::of(Type::Boolean, members)) << i << " " << operand;
            EXPECT_EQ(set.values(), members);
            EXPECT_EQ(set.count(), members.size());
        }
    }
}

UtcTime time_near(Random& random, UtcTime centre) {
    const Nanoseconds unit = random.pick(
        std::array{Nanoseconds{1}, kOneMicrosecond, 250 * kOneMillisecond, kOneSecond, kOneHour, kOneDay});
    return std::clamp(centre + random.between(-3, 3) * unit, kFirstInstant, kLastInstant);
}

TEST(Types, TimestampsCompareWithAnyTextAsTextsDo) {
    for_many_seeds(500, [](Random& random) {
        const UtcTime centre =
            random.pick(std::array{kFirstInstant, UtcTime{0}, 19'783 * kOneDay, kLastInstant});
        std::string text = timestamp_text(time_near(random, centre));
        if (random.chance(0.5)) text.resize(random.below(text.size()));
        if (random.chance(0.4))
            text += random.pick(std::array{"0", ".", ".000", ".5", "Z", "T10:00", " ", "\u00E9"});
        const auto comparison = static_cast<Comparison>(random.below(6));
        const ValueSet set = ValueSet::where(Type::Timestamp, comparison, text);
        for (int i = 0; i < 30; ++i) {
            const UtcTime time = time_near(random, i % 2 == 0 ? centre : first_instant_from(text));
            const Value value = timestamp_text(time);
            EXPECT_TRUE(parse_timestamp(value.text()) == time) << value;
            EXPECT_EQ(set.contains(value), holds(value, comparison, text)) << value << " and " << text;
        }
    });
}

TEST(Types, EqualSetsOfTimestampsAreEqual) {
    using enum Comparison;
    const auto set = [](Comparison comparison, const char* text) {
        return ValueSet::where(Type::Timestamp, comparison, text);
    };
    EXPECT_TRUE(set(Greater, "2024-03-02") == set(GreaterEqual, "2024-03-02 00:00:00"));
    EXPECT_TRUE(set(Less, "2024-03-02T10:00") == set(Less, "2024-03-03"));
    EXPECT_TRUE(set(LessEqual, "2024-03-02 10:00:00.000") == set(LessEqual, "2024-03-02 10:00:00"));
    EXPECT_TRUE(set(Equal, "2024-03-02").empty());
    EXPECT_TRUE(set(Less, "abc").has_all_values());
    EXPECT_EQ(set(Equal, "2024-03-02 10:00:00.250").count(), 1);
}

}  // namespace
}  // namespace formsql
