// Tests of fetching from a site that fails or is slow, and of the limits on requests.

#include <future>

#include "base/text/strings.hpp"
#include "tests/support/end_to_end.hpp"

namespace formsql {
namespace {

using Faults = EndToEnd;

const std::string kYear = "SELECT * FROM weather WHERE airport = 'LAX'";

bool is_second_page(const ServerRequest& request) {
    return value_of(request.fields(), "skip") == "20";
}

TEST_F(Faults, OnesThatPassAreTriedAgain) {
    site.inject([failures = 0](const ServerRequest& request, ServerResponse& response) mutable {
        if (!is_second_page(request)) return;
        if (++failures == 1) response.status = 503;
        if (failures == 2) cut_short(response);
    });
    const int64_t requests = ask(kTrip);
    EXPECT_EQ(requests, (stats.rows + 19) / 20 + 2);
}

TEST_F(Faults, RetryAfterIsObeyedOrIfFarOffReported) {
    site.inject([first = true](const ServerRequest& /*request*/, ServerResponse& response) mutable {
        if (std::exchange(first, false)) response = {"", 429, "text/plain", {{"Retry-After", "1"}}};
    });
    ask(kTrip);
    const std::vector<FakeSite::Entry> log = site.take_log();
    EXPECT_GE(log.at(1).at - log.at(0).at, std::chrono::seconds(1));
    site.inject([](const ServerRequest& /*request*/, ServerResponse& response) {
        response = {"", 503, "text/plain", {{"Retry-After", "7200"}}};
    });
    refused(kYear, ErrorKind::Source, {"weather", "wait 2"});
}

TEST_F(Faults, AWaitOutlastsTheStatementAndTheProcess) {
    edit("flights", "rate", "retries = 0\nrate");
    site.inject([first = true](const ServerRequest& /*request*/, ServerResponse& response) mutable {
        if (std::exchange(first, false)) response = {"Slow down", 403, "text/plain", {{"Retry-After", "1"}}};
    });
    refused(kTrip, ErrorKind::Source, {"status 403", "wait 1s", "Slow down"});
    restart();
    ask(kTrip);
    const std::vector<FakeSite::Entry> log = site.take_log();
    EXPECT_GE(log.at(1).at - log.at(0).at, Duration(990));
}

TEST_F(Faults, NothingIsSentWhileAQuotaIsUsedUp) {
    site.inject([](const ServerRequest& /*request*/, ServerResponse& response) {
        response.headers = {{"X-RateLimit-Remaining", "0"}, {"X-RateLimit-Reset", "3600"}};
    });
    EXPECT_EQ(ask(kYear + " AND day = '2025-01-01'"), 1);
    restart();
    refused(kYear, ErrorKind::Source, {"weather", "rate limit is used up"});
    EXPECT_EQ(ask(kYear + " AND day = '2025-01-01'"), 0);
    EXPECT_EQ(sent().size(), 1U);
}

TEST_F(Faults, ABadPageFailsTheStatementAndRecordsNothing) {
    edit("flights", "rate", "retries = 0\nrate");
    const std::vector<std::vector<std::string>> changes{
        {"<th>Meal", "<th>Food", "no heading 'meal'"},
        {"<td>0</td>", "<td>none</td>", "'none'"},
        {"<table", "<p", "does not say"},
        {"found: ", "found: 1", "the total went"},
        {"<td>US Airways</td>", "<td></td>", "airline must have a value"}};
    for (const auto& change : changes) {
        site.inject([&](const ServerRequest& request, ServerResponse& response) {
            if (is_second_page(request)) response.body = replace_all(response.body, change[0], change[1]);
        });
        refused(kTrip, ErrorKind::Source, {"flights: ", "skip=20", change[2]});
    }
    EXPECT_EQ(cache().totals().views, 0);
}

TEST_F(Faults, OnlyHttpIsFollowedAndNotInCircles) {
    site.inject([](const ServerRequest& /*request*/, ServerResponse& response) {
        response.body = replace_all(response.body, "href=\"", "href=\"file:///");
    });
    refused(kTrip, ErrorKind::Source, {"only http and https"});
    site.inject([](const ServerRequest& request, ServerResponse& response) {
        response = {"", 302, "text/html", {{"Location", request.target}}};
    });
    refused(kTrip, ErrorKind::Source, {"redirects"});
    site.inject([](const ServerRequest& /*request*/, ServerResponse& response) {
        response = {"", 302, "text/html", {{"Location", "file:///dev/null"}}};
    });
    refused(kTrip, ErrorKind::Source, {"not an http"});
}

TEST_F(Faults, APageThatUnpacksPastTheLimitIsRefused) {
    const HttpServer large({.compresses = true}, [](const ServerRequest& /*request*/) {
        return ServerResponse{std::string().append(130'000'000, ' ')};
    });
    variables["TESTBED_SITE"] = large.url();
    refused(kTrip, ErrorKind::Source, {"larger than the limit of 128MB"});
    restart();
}

TEST_F(Faults, ASilentSiteTimesOut) {
    edit("flights", "rate", "retries = 0\ntimeout = '50ms'\nrate");
    site.set_latency(Duration(600));
    refused(kTrip, ErrorKind::Source, {"timed out", "`timeout`"});
}

TEST_F(Faults, SearchesThatCompletedStayCached) {
    edit("hotels", "rate", "retries = 0\nconcurrency = 1\nrate");
    const std::string statement =
        "SELECT * FROM hotels WHERE airport IN ('BOS', 'CLT', 'DCA', 'LAX', 'PIT') AND stars = 5 AND price < "
        "600";
    site.inject([](const ServerRequest& request, ServerResponse& response) {
        response.status = value_of(request.fields(), "near") == "PIT" ? 500 : 200;
    });
    refused(statement, ErrorKind::Source, {"hotels", "status 500"});
    site.inject({});
    restart();
    EXPECT_EQ(ask(statement), 1);
}

TEST_F(Faults, AWatchCanStopAStatementAndNothingIsClaimed) {
    statement_options.watch = [](const RequestBudget& budget) {
        if (budget.requests > 1) throw usage_error("stopped");
    };
    refused(kYear, ErrorKind::Usage, {"stopped"});
    statement_options.watch = [](const RequestBudget& /*budget*/) { throw usage_error("stopped"); };
    refused("WITH RECURSIVE s(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM s) SELECT count(*) FROM s",
            ErrorKind::Usage, {"stopped"});
    statement_options.watch = {};
    EXPECT_EQ(ask(kYear), 12);
}

TEST_F(Faults, TheRateAndTheConcurrencyAreKept) {
    edit("weather", "rate = \"unlimited\"", "rate = '6/400ms'\nconcurrency = 3");
    site.hold_until_at_once(3, 1);  // The first page goes alone, since it tells how many there are.
    site.set_latency(Duration(30));
    const Instant start = std::chrono::steady_clock::now();
    EXPECT_EQ(ask(kYear), 12);
    EXPECT_EQ(site.max_at_once(), 3U);
    EXPECT_GE(site.take_log().at(6).at - start, Duration(400));
}

TEST_F(Faults, TheRequestLimitRefusesAsSoonAsItIsKnownToBePassed) {
    statement_options.query.max_requests = 5;
    refused("SELECT * FROM flights", ErrorKind::Usage, {"at least 36 requests", "--max-requests"});
    EXPECT_EQ(sent().size(), 0U);
    refused(kYear, ErrorKind::Usage, {"at least 12 requests"});
    EXPECT_EQ(sent().size(), 1U);
}

TEST_F(Faults, SessionsOnManyThreadsShareOneFetch) {
    site.set_latency(Duration(50));
    Mediator& mediator = session().mediator();
    std::vector<std::future<size_t>> answers(6);
    for (auto& answer : answers) {
        answer = std::async(std::launch::async, [&] {
            RowCollector collector;
            Session(mediator).run(sql::only_statement(kYear), {}, collector);
            return collector.rows.size();
        });
    }
    for (auto& answer : answers) EXPECT_EQ(answer.get(), 365U);
    EXPECT_EQ(sent().size(), 12U);
}

}  // namespace
}  // namespace formsql
