// Random statements must give SQLite's answers under every kind of cache and matching.

#include "base/hash.hpp"
#include "tests/support/end_to_end.hpp"
#include "tests/support/random_sql.hpp"
#include "tests/support/redis_server.hpp"

namespace formsql {
namespace {

struct Variant {
    std::string name;
    std::string cache;  ///< This is "file", "redis", or a value of --cache.
    int64_t size;
    QueryOptions options;
};

std::ostream& operator<<(std::ostream& out, const Variant& setup) {
    return out << setup.name;
}

class Differential : public EndToEnd, public testing::WithParamInterface<Variant> {
protected:
    Differential() {
        const Variant& variant = GetParam();
        if (variant.cache != "file")
            settings.cache = variant.cache == "redis" ? redis_.emplace().url() : variant.cache;
        settings.cache_size = variant.size;
        statement_options.query = variant.options;
    }

    /// The mediator writes to its cache as it ends, so it must end before Redis does.
    void TearDown() override { restart(); }

private:
    std::optional<RedisServer> redis_;
};

TEST_P(Differential, RandomStatementsGiveSqlitesAnswers) {
    SCOPED_TRACE(fmt::format("SEED={}", test_seed()));
    Random random(test_seed() + stable_hash(GetParam().name));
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
        Variant{"large", "file", kUnlimited, {}}, Variant{"narrow", "file", 60'000, {.widen = false}},
        Variant{"redis", "redis", 60'000, {}},
        Variant{"exact", "memory", kUnlimited, {.matching = Matching::Exact, .widen = false}},
        Variant{"extended", "memory", 30'000, {.matching = Matching::Extended, .widen = false}},
        Variant{"knowledge", "memory", kUnlimited, {.matching = Matching::Knowledge, .widen = false}}),
    testing::PrintToStringParamName());

}  // namespace
}  // namespace formsql
