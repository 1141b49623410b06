// Tests of what every row of the table of type traits must satisfy.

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
    EXPECT_THAT(names, testing::ElementsAre("text", "integer", "real", "date"));
}

TEST(Types, RanksFollowTheOrderOfValuesWithNoGaps) {
    for (const Type type : every_type()) {
        const Ranking* ranking = traits_of(type).ranking;
        if (ranking == nullptr) continue;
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

TEST(Types, AFixedTextHasOneWidthAndAValidSample) {
    for (const Type type : every_type()) {
        if (!is_fixed_text(type)) continue;
        const TypeTraits& traits = traits_of(type);
        EXPECT_TRUE(fits_type(std::string(traits.sample_text), type));
        EXPECT_EQ(traits.sample_text.size(), traits.text_width);
        EXPECT_FALSE(fits_type("soon", type));
        EXPECT_FALSE(fits_type(1, type));
    }
}

}  // namespace
}  // namespace formsql
