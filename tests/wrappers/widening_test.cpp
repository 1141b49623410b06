// Tests of widening, which sends one wide search in place of many narrow ones when that costs less.

#include "base/text/strings.hpp"
#include "testbed/generator/generator.hpp"
#include "tests/support/end_to_end.hpp"

namespace formsql {
namespace {

class Widening : public EndToEnd {
protected:
    Widening() { statement_options.query.widen = true; }

    std::vector<std::string> test_set(int64_t count) {
        const Description& flights = session().mediator().catalog().outline("flights");
        std::vector<std::string> statements;
        for (const Region& query : generate(flights, {.count = count, .num = "sem"}))
            statements.push_back(statement_for(query, flights.schema));
        return statements;
    }

    static std::string one_day(int day) {
        return fmt::format("SELECT * FROM weather WHERE airport = 'LAX' AND day = '2025-01-{:02}'", day);
    }

    /// A join that needs `days` days. Each costs one request, while the whole year costs twelve pages.
    static std::string join_of(int days) {
        return fmt::format(
            "WITH RECURSIVE d(n) AS (SELECT 1 UNION SELECT n + 1 FROM d WHERE n < {}) SELECT * FROM d CROSS "
            "JOIN weather"
            " ON day = date('2025-01-01', (2 * n) || ' days') WHERE airport = 'LAX'",
            days);
    }
};

TEST_F(Widening, AStreamWithLocalityCostsLittleMoreThanTheTableEvenAcrossProcesses) {
    int64_t requests = 0;
    for (const std::string& statement : test_set(250)) {
        requests += ask(statement);
        restart();
    }
    cache().clear(now);
    EXPECT_LE(static_cast<double>(requests), 1.2 * static_cast<double>(ask("SELECT * FROM flights")));
}

TEST_F(Widening, FewQueriesInALargeWideSearchCostOneProbeAndManyFetchItWhole) {
    EXPECT_EQ(ask(one_day(1)), 1);
    EXPECT_EQ(ask(one_day(2)), 2) << "the first page of the year shows its size";
    EXPECT_EQ(ask(one_day(3)), 1);
    for (int day = 4; day < 15; ++day) ask(one_day(day));
    EXPECT_EQ(ask("SELECT * FROM weather WHERE airport = 'LAX'"), 0);
}

TEST_F(Widening, AJoinInjectsFewBindingsAndFetchesWholeForMany) {
    settings.cache = "off";
    EXPECT_EQ(ask(join_of(5)), 5);
    EXPECT_THAT(explain(join_of(40)), HasSubstr("in place of 40 narrower searches"));
    EXPECT_EQ(ask(join_of(40)), 12);
    statement_options.query.widen = false;
    EXPECT_EQ(ask(join_of(40)), 40);
}

TEST_F(Widening, ItStaysWithinTheRequestLimitAndTheBudget) {
    statement_options.query.max_requests = 2;
    for (int day = 1; day < 15; ++day) EXPECT_LE(ask(one_day(day)), 2);
    statement_options.query.max_requests = 1000;
    settings.cache_size = 5000;
    restart();
    for (int day = 15; day < 30; ++day) EXPECT_EQ(ask(one_day(day)), 1);
}

TEST_F(Widening, ItFallsBackWhereTheWiderSearchIsCappedOrRefused) {
    edit("weather", "[results]", "[results]\ncap = 100");
    EXPECT_EQ(ask(join_of(40)), 41);
    edit("weather", "cap = 100", "");
    site.inject([](const ServerRequest& request, ServerResponse& response) {
        response.status = has_field(request.fields(), "from") ? 200 : 400;
    });
    EXPECT_EQ(ask(join_of(40)), 41);
}

}  // namespace
}  // namespace formsql
