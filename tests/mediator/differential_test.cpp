#include "tests/support/end_to_end.hpp"
#include "tests/support/random_sql.hpp"

namespace formsql {
namespace {

struct Variant {
    std::string name;
    std::string cache;
    int64_t size;
    QueryOptions options;
};

std::ostream& operator<<(std::ostream& out, const Variant& setup) {
    return out << setup.name;
}

class Differential : public EndToEnd, public testing::WithParamInterface<Variant> {};

TEST_P(Differential, RandomStatementsGiveSqlitesAnswers) {
    settings.cache = GetParam().cache.empty() ? settings.cache : GetParam().cache;
    settings.cache_size = GetParam().size;
    statement_options.query = GetParam().options;
    Random random(test_seed() * 1000 + GetParam().name.size());
    for (int i = 0; i < 250 && !HasFailure(); ++i) {
        if (i % 50 == 49) restart();
        ask(random_statement(random));
    }
    EXPECT_EQ(warnings, "");
}

INSTANTIATE_TEST_SUITE_P(
    Caches, Differential,
    testing::Values(
        Variant{"off", "off", 0, {}}, Variant{"tiny", "memory", 6000, {}},
        Variant{"large", "", kUnlimited, {}}, Variant{"narrow", "", 60'000, {.widen = false}},
        Variant{"extended", "memory", 30'000, {.matching = Matching::Extended, .widen = false}},
        Variant{"knowledge", "memory", kUnlimited, {.matching = Matching::Knowledge, .widen = false}}),
    testing::PrintToStringParamName());

}  // namespace
}  // namespace formsql
