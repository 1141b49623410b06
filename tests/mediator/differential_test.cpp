// Random statements must give SQLite's answers under every kind of cache and matching.

#include "base/hash.hpp"
#include "tests/support/parts_site.hpp"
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

class Differential : public WithParts, public testing::WithParamInterface<Variant> {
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

    /// Returns the rows of a case, or nothing if it is refused.
    std::optional<std::vector<Row>> answer(const RandomCase& drawn) {
        try {
            return rows(drawn.statement);
        } catch (const Error& error) {
            EXPECT_TRUE(drawn.may_be_refused && error.code() == ErrorCode::UnsupportedCondition)
                << drawn.statement << "\n"
                << error.what();
            return std::nullopt;
        }
    }

private:
    std::optional<RedisServer> redis_;
};

TEST_P(Differential, RandomStatementsGiveSqlitesAnswers) {
    SCOPED_TRACE(fmt::format("SEED={}", test_seed()));
    Random random(test_seed() + stable_hash(GetParam().name));
    constexpr int kStatements = 300;
    int with_rows = 0;
    for (int i = 0; i < kStatements && !HasFailure(); ++i) {
        if (i % 50 == 0) {
            restart();
            attach_mine();
        }
        const RandomCase drawn = random_case(random, oracle);
        const std::optional<std::vector<Row>> given = answer(drawn);
        if (!given) continue;
        EXPECT_TRUE(oracle.accepts(drawn.statement, *given));
        with_rows += static_cast<int>(!given->empty());
    }
    RecordProperty("with_rows", with_rows);
    EXPECT_GT(with_rows, kStatements / 2) << "Empty answers show little.";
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
