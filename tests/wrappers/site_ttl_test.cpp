// Tests of ttl = "site", under which the site's headers say how long rows last.

#include "tests/support/paged_source.hpp"
#include "tests/support/redis_server.hpp"
#include "web/http/freshness.hpp"

namespace formsql {
namespace {

using std::chrono::seconds;

TEST(HttpFreshness, FollowsTheRulesOfAPrivateCache) {
    const std::string date = "Mon, 01 Jan 2024 10:00:00 GMT";
    const std::string later = "Monday, 01-Jan-24 10:05:00 GMT";
    const std::vector<std::pair<Headers, int64_t>> cases{
        {{}, 0},
        {{{"Cache-Control", "private, MAX-AGE=\"60\", s-maxage=5"}}, 60},
        {{{"Cache-Control", "max-age=60"}, {"Age", "45"}}, 15},
        {{{"Cache-Control", "max-age=60"}, {"Age", "99"}}, 0},
        {{{"Cache-Control", "max-age=60"}, {"Cache-Control", "no-cache"}}, 0},
        {{{"Cache-Control", "no-cache=\"Set-Cookie, max-age=1\", max-age=60"}}, 60},
        {{{"Cache-Control", "max-age=-5"}, {"Date", date}, {"Expires", later}}, 0},
        {{{"Cache-Control", "max-age=99999999999999999999"}}, int64_t{1} << 31},
        {{{"Date", date}, {"Expires", later}}, 300},
        {{{"Expires", "0"}}, 0},
        {{{"Expires", "Thu, 01 Jan 1970 00:01:00 GMT"}}, 50},
    };
    for (const auto& [headers, lifetime] : cases) {
        EXPECT_EQ(freshness_of(headers, seconds(10)).lifetime, seconds(lifetime))
            << testing::PrintToString(headers);
        EXPECT_TRUE(freshness_of(headers, {}).may_store);
    }
    EXPECT_FALSE(freshness_of({{"cache-control", "max-age=60, No-Store"}}, {}).may_store);
}

class SiteTtl : public PagedSource, public testing::WithParamInterface<std::string> {
protected:
    void SetUp() override {
        if (GetParam() == "redis") settings.cache = redis_.emplace().url();
        source("", "page = {field = 'p', size = 2}\ntotal = '/all'", "op = {'>=' = 'least'}");
        edit("t", "[request]", "ttl = 'site'\nkey = 'n'\n[request]");
    }
    void TearDown() override { restart(); }

    /// The site has three rows on two pages.
    void serve(const std::string& first, const std::string& second) {
        site.answer_with([=](const ServerRequest& request) {
            const bool is_first = number(request, "p") == 1;
            ServerResponse response = request.header("If-None-Match").empty()
                                          ? numbers(is_first ? 1 : 3, is_first ? 2 : 3, R"(, "all": 3)")
                                          : ServerResponse{"", 304};
            response.headers = {{"Cache-Control", is_first ? first : second}, {"ETag", "\"1\""}};
            return response;
        });
    }

    int64_t requests_after(seconds wait, const std::string& condition = "n >= 1") {
        now += wait;
        restart();
        EXPECT_FALSE(rows("SELECT n FROM t WHERE " + condition).empty());
        return stats.requests;
    }

private:
    std::optional<RedisServer> redis_;
};

TEST_P(SiteTtl, AViewLastsAsLongAsItsLeastLastingPageAndA304RenewsIt) {
    serve("max-age=900000", "max-age=200000");
    EXPECT_EQ(requests_after({}), 2);
    EXPECT_EQ(requests_after(seconds(199'999), "n = 2"), 0);
    serve("max-age=10", "max-age=10");
    EXPECT_EQ(requests_after(seconds(1)), 2);
    EXPECT_EQ(requests_after(seconds(9)), 0);
    EXPECT_EQ(requests_after(seconds(1), "n = 2"), 2);
}

TEST_P(SiteTtl, NoStoreKeepsTheRowsOutOfTheCacheUnlessATtlOverridesIt) {
    serve("max-age=60", "no-store");
    EXPECT_EQ(requests_after({}), 2);
    EXPECT_EQ(cache().totals().tuples, 0);
    edit("t", "'site'", "'1h'");
    EXPECT_EQ(requests_after({}), 2);
    EXPECT_EQ(requests_after(seconds(60)), 0);
    edit("t", "'1h'", "'site'");
    EXPECT_EQ(requests_after({}), 2);
}

TEST_P(SiteTtl, AnAnswerThatMayNotBeStoredEndsTheOlderOnes) {
    serve("max-age=600", "max-age=600");
    requests_after({});
    serve("no-store", "no-store");
    statement_options.query.refresh = true;
    requests_after(seconds(1), "n >= 2");
    statement_options.query.refresh = false;
    EXPECT_EQ(requests_after(seconds(1)), 2);
}

TEST_P(SiteTtl, ACorrectionDoesNotProlongAView) {
    serve("max-age=10", "max-age=10");
    requests_after({});
    site.answer_with([](const ServerRequest&) { return numbers(2, 2, R"(, "all": 1)"); });
    statement_options.query.refresh = true;
    requests_after(seconds(1), "n >= 2");
    statement_options.query.refresh = false;
    EXPECT_EQ(requests_after(seconds(1), "n = 1"), 0);
    serve("", "");
    EXPECT_EQ(requests_after(seconds(9)), 2);
}

TEST_P(SiteTtl, SearchesAreWidenedOnlyIfTheirRowsLast) {
    edit("t", "'>=' = 'least'", "'=' = 'n'");
    statement_options.query.widen = true;
    for (const std::string control : {"no-cache", "max-age=600"}) {
        cache().clear(now);
        site.answer_with([control](const ServerRequest& request) {
            const int64_t n = number(request, "n");
            const int64_t last = 2 * number(request, "p");
            ServerResponse response =
                n != 0 ? numbers(n, n, R"(, "all": 1)") : numbers(last - 1, last, R"(, "all": 6)");
            response.headers = {{"Cache-Control", control}};
            return response;
        });
        sent();
        for (int i = 0; i < 18; ++i) requests_after(seconds(1), fmt::format("n = {}", 1 + i % 6));
        const std::vector<std::string> targets = sent();
        EXPECT_EQ(std::count(targets.begin(), targets.end(), "/t?p=1") > 0, control != "no-cache") << control;
    }
}

INSTANTIATE_TEST_SUITE_P(Stores, SiteTtl, testing::Values("file", "redis"),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace formsql
