// Tests of expiry, revalidation and invalidation of cached views.

#include "base/text/strings.hpp"
#include "cache/store/codec.hpp"
#include "tests/support/end_to_end.hpp"

namespace formsql {
namespace {

using namespace std::chrono_literals;
using ChangingData = EndToEnd;

TEST_F(ChangingData, AViewIsTrustedForItsTtl) {
    edit("flights", "[request]", "ttl = '1h'\n[request]");
    const int64_t pages = ask(kTrip);
    now += 59min;
    EXPECT_EQ(ask(kTrip), 0);
    now += 1min;
    EXPECT_EQ(ask(kTrip), pages);
    statement_options.query.refresh = true;
    EXPECT_EQ(ask(kTrip), pages);
    EXPECT_EQ(cache().totals().views, 1);
}

TEST_F(ChangingData, PagesThatHaveNotChangedAreNotSentAgain) {
    int unchanged = 0;
    site.inject([&](const ServerRequest& request, ServerResponse& response) {
        const std::string tag = fmt::format("\"{}\"", std::hash<std::string>()(response.body));
        response.headers = {{"ETag", tag}};
        if (request.header("If-None-Match") == tag) response = {"", 304 + 0 * ++unchanged};
    });
    const int64_t pages = ask(kTrip);
    for (int round = 1; round <= 2; ++round) {
        now += 25h;
        restart();
        ask(kTrip);
        EXPECT_EQ(unchanged, round * pages);
        EXPECT_EQ(ask(kTrip), 0);
    }
}

TEST_F(ChangingData, LastModifiedServesToo) {
    const std::string date = "Mon, 01 Jan 2024 00:00:00 GMT";
    site.inject([&](const ServerRequest& request, ServerResponse& response) {
        response.headers = {{"Last-Modified", date}};
        if (request.header("If-Modified-Since") == date) response = {"", 304};
    });
    ask(kTrip);
    now += 25h;
    EXPECT_GT(ask(kTrip), 0);
    EXPECT_EQ(stats.bytes, 0);
}

TEST_F(ChangingData, AValidatorGoesOnlyToTheUrlThatGaveIt) {
    const std::string date = "Mon, 01 Jan 2024 00:00:00 GMT";
    site.answer_with([&, visits = 0](const ServerRequest& request) mutable -> ServerResponse {
        if (request.path() == "/latest") return {"", 302, "", {{"Location", ++visits < 3 ? "/1" : "/2"}}};
        if (request.header("If-Modified-Since") == date) return {"", 304};
        return {"n\n" + request.path().substr(1), 200, "text/csv", {{"Last-Modified", date}}};
    });
    describe("t",
             "request = {url = '${TESTBED_SITE}/latest'}\nresults.format = 'csv'\ncolumn = [{name = 'n'}]");
    for (const auto& [value, bytes] : {std::pair("1", 3), std::pair("1", 0), std::pair("2", 3)}) {
        EXPECT_EQ(rows("SELECT n FROM t"), std::vector<Row>{{value}});
        EXPECT_EQ(stats.bytes, bytes);
        now += 25h;
    }
}

TEST_F(ChangingData, AViewThatWasReadByEarlierRulesIsNotConfirmedByA304) {
    site.answer_with([](const ServerRequest& request) -> ServerResponse {
        if (!request.header("If-None-Match").empty()) return {"", 304};
        return {"n\n250", 200, "text/csv", {{"ETag", "a"}}};
    });
    describe("t", "request = {url = '${TESTBED_SITE}/t'}\nresults.format = 'csv'\ncolumn = [{name = 'n'}]");
    const std::string format_1_annotation = encode_row({1, Value(), "", "If-None-Match", "a"});
    cache().add(session().mediator().catalog().wrapper("t").source,
                {make_view(Region(), {{"2509"}}, now, 1, format_1_annotation)});
    EXPECT_EQ(rows("SELECT n FROM t"), std::vector<Row>{{"2509"}});
    now += 25h;
    EXPECT_EQ(rows("SELECT n FROM t"), std::vector<Row>{{"250"}});
}

TEST_F(ChangingData, ANewerFetchWinsWhereItOverlaps) {
    ask(kTrip);
    site.inject(
        [](const ServerRequest& /*request*/, ServerResponse& response) { response.body = "<p id=sorry>"; });
    oracle.rows("DELETE FROM flights WHERE meal = 'lunch'");
    now += 1s;
    statement_options.query.refresh = true;
    ask(kTrip + " AND meal = 'lunch'");
    statement_options.query.refresh = false;
    EXPECT_EQ(ask(kTrip), 0);
}

TEST_F(ChangingData, AKeyedRowThatMovesIsInOnePlace) {
    ask("SELECT * FROM hotels WHERE airport = 'LAX'");
    site.inject([](const ServerRequest& /*request*/, ServerResponse& response) {
        response.body =
            "<h2>1 hotels</h2><li class=hotel><h3><a href=/1>Moved</a></h3><abbr>NEW</abbr><i "
            "class=stars>1</i><i class=price>9</i>";
    });
    oracle.rows(
        "UPDATE hotels SET name = 'Moved', airport = 'NEW', stars = 1, price = 9, rating = NULL WHERE id = "
        "1");
    now += 1s;
    ask("SELECT * FROM hotels WHERE airport = 'NEW'");
    EXPECT_EQ(ask("SELECT * FROM hotels WHERE airport IN ('LAX', 'NEW')"), 0);
    EXPECT_THAT(cache().verify(), testing::IsEmpty());
}

TEST_F(ChangingData, AKeyedRowThatMovesComesOnceInTheAnswerThatFindsIt) {
    const std::string lax = "SELECT * FROM hotels WHERE airport = 'LAX'";
    oracle.rows(
        "UPDATE hotels SET name = 'Moved', airport = 'NEW', stars = 1, price = 9, rating = NULL WHERE id = "
        "1");
    site.inject([](const ServerRequest& request, ServerResponse& response) {
        if (value_of(request.fields(), "near") != "NEW") return;
        response.body =
            "<h2>1 hotels</h2><li class=hotel><h3><a href=/1>Moved</a></h3><abbr>NEW</abbr>"
            "<i class=stars>1</i><i class=price>9</i>";
    });
    settings.cache = "memory";
    for (const std::string& statement :
         {lax + " OR airport = 'NEW'", lax + " UNION ALL SELECT * FROM hotels WHERE airport = 'NEW'"}) {
        restart();
        ASSERT_EQ(rows(lax + " AND id = 1").size(), 1U);
        rows(lax);
        now += 1s;
        EXPECT_EQ(ask(statement), 1);
    }
}

TEST_F(ChangingData, InvalidationDropsOnlyWhatMeetsTheCondition) {
    for (const char* meal : {"lunch", "snack"}) ask(kTrip + fmt::format(" AND meal = '{}'", meal));
    ask(kTrip + " AND stp = 1");
    EXPECT_EQ(session().mediator().invalidate("flights", "meal = 'lunch' AND length(aircraft) > 3"), 2);
    EXPECT_EQ(ask(kTrip + " AND meal = 'snack'"), 0);
    expect_error(ErrorKind::Usage, {"'meal'"},
                 [&] { session().mediator().invalidate("flights", "mael = 1"); });
    EXPECT_EQ(session().mediator().invalidate("FLIGHTS", std::nullopt), 1);
}

TEST_F(ChangingData, PartialServesExpiredRowsWithTheirAgeWhenTheSiteIsDown) {
    edit("flights", "rate", "retries = 0\nrate");
    ask(kTrip);
    now += 72h;
    site.inject([](const ServerRequest& /*request*/, ServerResponse& response) { response.status = 503; });
    refused(kTrip, ErrorKind::Source, {"503"});
    statement_options.query.partial = true;
    ask(kTrip);
    EXPECT_TRUE(stats.incomplete);
    EXPECT_THAT(warnings, HasSubstr("expired rows that are up to 3d old"));
}

TEST_F(ChangingData, PartialOfflineGivesWhatThereIsAndSaysWhatThereIsNot) {
    ask(kTrip + " AND flt <= 1000");
    statement_options.query = {.offline = true, .partial = true};
    EXPECT_EQ(ask(kTrip + " AND stp = 1", kTrip + " AND stp = 1 AND flt <= 1000"), 0);
    EXPECT_TRUE(stats.incomplete);
    EXPECT_THAT(warnings, testing::ContainsRegex("not covered: .*flt (>= |BETWEEN )1001"));
    ask(kTrip + " AND flt < 9");
    EXPECT_FALSE(stats.incomplete);
}

}  // namespace
}  // namespace formsql
