// Tests that decimals and dates mean the same in a statement, on a page and in a form.

#include "tests/support/end_to_end.hpp"

namespace formsql {
namespace {

using SentValues = EndToEnd;

TEST_F(SentValues, ADecimalEqualsItsLiteralWhereverItComesFrom) {
    site.answer_with(
        [](const ServerRequest&) { return ServerResponse{R"([{"x": 69.007911, "y": "69,007911"}])"}; });
    describe("t", R"(request.url = '${TESTBED_SITE}/'
        results.format = 'json'
        column = [{name = 'x', type = 'real', op = {'=' = 'x'}, domain = {set = [1.5, 69.007911]}},
                  {name = 'y', type = 'real', decimal = ','}])");
    session().attach("f", file("f.csv", "z\n69.007911\n"));
    EXPECT_EQ(rows("SELECT count(*) FROM t, f WHERE x = 69.007911 AND y = 69.007911 AND z = 69.007911"),
              std::vector<Row>{{1}});
    EXPECT_THAT(sent(), testing::ElementsAre("/?x=69.007911"));
}

TEST_F(SentValues, ADateWithATimeCoversItsWholeDay) {
    site.answer_with([](const ServerRequest& request) {
        const std::string from = value_of(request.fields(), "from");
        const std::string to = value_of(request.fields(), "to");
        std::string csv = "at\n";
        for (const std::string time : {"2024-02-29 00:00:00", "2024-02-29 23:59:30", "2024-03-01 00:00:00"}) {
            if (from + ":00" <= time && time <= to + ":00") csv += time.substr(0, time.rfind(':')) + "\n";
        }
        return ServerResponse{csv};
    });
    describe("t", R"(request.url = '${TESTBED_SITE}/'
        results.format = 'csv'
        column = [{name = 'at', type = 'date', format = '%F %H:%M', op = {'=' = 'at', '>=' = 'from', '<=' = 'to'}}])");
    EXPECT_EQ(rows("SELECT count(*) FROM t WHERE at = '2024-02-29'"), std::vector<Row>{{2}});
    EXPECT_EQ(rows("SELECT count(*) FROM t WHERE at BETWEEN '2024-02-29' AND '2024-03-01'"),
              std::vector<Row>{{3}});
    EXPECT_EQ(warnings, "");
}

TEST_F(SentValues, ARangeOfDaysReachesOverAllTimeZones) {
    site.answer_with([](const ServerRequest&) { return ServerResponse{"at\n2024-05-01T23:30-05:00\n"}; });
    describe("t", R"(request.url = '${TESTBED_SITE}/'
        results.format = 'csv'
        column = [{name = 'at', type = 'date', format = '%FT%H:%M%z', op = {'>=' = 'from', '<' = 'to'}}])");
    EXPECT_EQ(rows("SELECT at FROM t WHERE at = '2024-05-01'"), std::vector<Row>{{"2024-05-01"}});
    EXPECT_THAT(sent(), testing::ElementsAre("/?from=2024-05-01T00%3A00%2B1400&to=2024-05-02T00%3A00-1200"));
}

}  // namespace
}  // namespace formsql
