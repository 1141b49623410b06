// Tests of the HTTP server of `formsql serve`.

#include <future>

#include "base/text/json_escape.hpp"
#include "frontends/server/service.hpp"
#include "tests/support/http_call.hpp"
#include "tests/support/process.hpp"
#include "tests/support/program.hpp"
#include "tests/support/random_sql.hpp"
#include "tests/support/redis_server.hpp"
#include "tests/support/tickets_fixture.hpp"
#include "web/formats/json.hpp"

namespace formsql {
namespace {

class Server : public Program {
protected:
    Server() { options.http = {.port = 0, .max_connections = 24}; }

    std::string url() {
        if (!service)
            service.emplace(EngineOptions{settings, statement_options.query, attachments}, options,
                            [](const std::string& /*warning*/) {});
        return service->url();
    }

    HttpResponse post(const std::string& body, const Headers& headers = {}) {
        return http_call(url() + "/query", body, headers);
    }

    static std::vector<Row> rows_of(const HttpResponse& response) {
        EXPECT_EQ(response.status, 200) << response.body;
        const JsonText json(response.body);
        std::vector<Row> found;
        for (const Json& row : json.root().find("rows").value_or(json.root()).items()) {
            found.emplace_back();
            for (const Json& cell : row.items())
                found.back().push_back(cell.kind() == Json::Kind::Null ? Value() : cell.value());
        }
        return found;
    }

    void expect_refusal(const HttpResponse& response, int status, const std::string& words) {
        EXPECT_EQ(response.status, status) << response.body;
        EXPECT_THAT(response.body, testing::AllOf(testing::StartsWith(R"({"error": )"), HasSubstr(words)));
    }

    ServeOptions options;
    NamedValues attachments;
    std::optional<Service> service;
};

const std::string kEndless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) ";

TEST_F(Server, BindsAndReturnsBooleansAndTimestampsAsSqlHasThem) {
    describe("tickets", std::string(kTicketsDescription));
    oracle.load(tickets());
    const HttpResponse bound = post(
        R"({"sql": "SELECT done, changed FROM tickets WHERE done = ? AND changed >= ?", "params": [false, "2024-10-30"]})");
    EXPECT_TRUE(oracle.accepts("SELECT done, changed FROM tickets WHERE NOT done AND changed >= '2024-10-30'",
                               rows_of(bound)));
    EXPECT_THAT(sent(), testing::Each(HasSubstr("after=1730246399&done=false")));
}

TEST_F(Server, AnswersWithBoundParametersAndSaysWhereTheRowsCameFrom) {
    const HttpResponse bound = post(
        R"({"sql": "SELECT * FROM flights WHERE org = ? AND dst = ? AND flt < ?", "params": ["LAX", "DCA", 2000]})");
    EXPECT_TRUE(oracle.accepts(kTrip + " AND flt < 2000", rows_of(bound)));
    EXPECT_THAT(http_call(url() + "/explain", kTrip).body,
                testing::AllOf(HasSubstr("remainder"), HasSubstr(R"("least_requests": 1)")));
    const HttpResponse whole = post(
        R"({"sql": "SELECT * FROM flights WHERE org = :a AND dst = :b", "params": {"a": "LAX", "b": "DCA"}, "portions": true})");
    EXPECT_THAT(whole.body,
                HasSubstr(fmt::format(R"("match": "contained", "cached_rows": {}, "fetched_rows": {})",
                                      oracle.rows(kTrip + " AND flt < 2000").size(),
                                      oracle.rows(kTrip + " AND flt >= 2000").size())));
    EXPECT_EQ(rows_of(post(R"({"sql": "SELECT ?, ?, ?", "params": ["' OR 1 --", null, 9007199254740993]})")),
              (std::vector<Row>{{"' OR 1 --", {}, int64_t{9007199254740993}}}));
    const std::string metrics = http_call(url() + "/metrics").body;
    EXPECT_THAT(metrics, HasSubstr(fmt::format("\nformsql_source_requests_total {}\n", sent().size())));
    EXPECT_THAT(metrics, HasSubstr("\nformsql_statements_total 3\n"));
}

TEST_F(Server, MetricsSayThatTheCacheIsAway) {
    RedisServer redis;
    settings.cache = redis.url();
    EXPECT_THAT(http_call(url() + "/metrics").body, HasSubstr("\nformsql_cache_up 1\n"));
    redis.stop();
    EXPECT_THAT(http_call(url() + "/metrics").body,
                testing::AllOf(HasSubstr("\nformsql_cache_up 0\n"),
                               HasSubstr("\nformsql_statements_total 0\n"), Not(HasSubstr("cache_views"))));
}

TEST_F(Server, TheStatusSaysWhoseFaultItIs) {
    expect_refusal(post("SELECT * FROM hotels"), 400, "airport");
    expect_refusal(post("SELECT 1; SELECT 2"), 400, "only one statement");
    expect_refusal(post(R"({"sql": "SELECT ?", "param": [1]})"), 400, "did you mean 'params'");
    expect_refusal(post(R"({"sql": )"), 400, "body");
    expect_refusal(http_call(url() + "/query"), 405, "POST");
    expect_refusal(http_call(url() + "/sparql"), 404, "--sparql");
    site.answer_with([](const ServerRequest& /*request*/) { return ServerResponse{"", 404}; });
    expect_refusal(post(kTrip), 502, "status 404");
    EXPECT_EQ(http_call(url() + "/health").status, 200);
}

TEST_F(Server, ItOnlyReadsAndKeepsItsLimits) {
    options.max_rows = 5;
    options.http.max_body_bytes = 1000;
    options.timeout = Duration(300);
    attachments = {{"t", file("t.csv", "a\n1\n")}};
    const std::string target = folder.path() / "made.db";
    for (const std::string& statement :
         std::vector<std::string>{"ATTACH '" + target + "' AS x", "VACUUM INTO '" + target + "'",
                                  "SELECT load_extension('x')", "SELECT readfile('t.csv')",
                                  "WITH x AS (SELECT 1) DELETE FROM t", "PRAGMA temp_store_directory = '.'"})
        EXPECT_EQ(post(statement).status, 400) << statement;
    EXPECT_FALSE(std::filesystem::exists(target));
    EXPECT_EQ(rows_of(post("SELECT * FROM t")), (std::vector<Row>{{1}}));
    expect_refusal(post(kEndless + "SELECT * FROM n"), 400, "--max-rows");
    expect_refusal(post(kEndless + "SELECT max(i) FROM n"), 400, "--timeout");
    expect_refusal(post("SELECT zeroblob(100000000)"), 400, "too big");
    expect_refusal(post("SELECT 1" + std::string(2000, ' ')), 413, "1000 bytes");
    EXPECT_THAT(http_call(url() + "/metrics").body, HasSubstr(R"({code="413"} 1)"));
}

TEST_F(Server, OtherOriginsAndHostsAreRefused) {
    for (const Headers& foreign : std::vector<Headers>{{{"Origin", "http://other.example"}},
                                                       {{"Origin", "null"}},
                                                       {{"Origin", "http://127.0.0.1:1"}},
                                                       {{"Host", "other.example"}},
                                                       {{"Host", "127.0.0.1.other.example"}},
                                                       {{"Sec-Fetch-Site", "cross-site"}}})
        EXPECT_EQ(post("SELECT 1", foreign).status, 403) << foreign.front().second;
    EXPECT_EQ(post("SELECT 1", {{"Origin", url()}}).status, 200);
    EXPECT_EQ(post("SELECT 1", {{"Host", "localhost:9000"}, {"Origin", "http://localhost:9000"}}).status,
              200);
    EXPECT_EQ(http_call(url() + "/", {}, {{"Sec-Fetch-Site", "cross-site"}}).status, 200);
}

TEST_F(Server, AnyOtherAddressThanLoopbackNeedsAToken) {
    expect_error(ErrorKind::Usage, {"0.0.0.0", "FORMSQL_TOKEN"}, [] { AccessControl("0.0.0.0", {}, ""); });
    const AccessControl access_control("0.0.0.0", {"data.example"}, "sesame");
    const auto status = [&](const char* host, const char* authorization) {
        return access_control
            .refusal({"POST", "/query", {{"Host", host}, {"Authorization", authorization}}}, false)
            .value_or(ServerResponse())
            .status;
    };
    EXPECT_EQ(status("192.0.2.7:8080", "Bearer sesame"), 200);
    EXPECT_EQ(status("DATA.example", "bearer sesame"), 200);
    EXPECT_EQ(status("other.example", "Bearer sesame"), 403);
    for (const char* wrong : {"", "Bearer sesam", "Bearer sesamesesame", "sesame"})
        EXPECT_EQ(status("data.example", wrong), 401) << wrong;
}

TEST_F(Server, AQueryThatAFetchInFlightCoversWaitsForIt) {
    site.set_latency(Duration(300));
    url();
    auto first = std::async(std::launch::async, [&] { return post(kTrip); });
    wait_until("the first request", [&] { return site.max_at_once() > 0; });
    std::vector<std::future<HttpResponse>> others;
    for (int i = 0; i < 12; ++i)
        others.push_back(std::async(std::launch::async,
                                    [&, i] { return post(fmt::format("{} AND flt > {}", kTrip, 200 * i)); }));
    for (size_t i = 0; i < others.size(); ++i)
        EXPECT_TRUE(oracle.accepts(fmt::format("{} AND flt > {}", kTrip, 200 * i), rows_of(others[i].get())));
    EXPECT_THAT(first.get().body, HasSubstr(fmt::format(R"("requests": {},)", sent().size())));
}

TEST_F(Server, ManyClientsGetRightAnswersFromOneSmallCache) {
    settings.cache_size = 30'000;
    url();
    std::vector<std::future<void>> clients;
    for (uint64_t client = 0; client < 6; ++client) {
        clients.push_back(std::async(std::launch::async, [&, client] {
            Oracle client_oracle;
            Random random(test_seed() * 100 + client);
            for (int i = 0; i < 12; ++i) {
                const std::string statement = random_statement(random);
                EXPECT_TRUE(client_oracle.accepts(statement, rows_of(post(statement))));
                EXPECT_EQ(http_call(url() + "/metrics").status, 200);
            }
        }));
    }
    for (auto& client : clients) client.get();
}

TEST_F(Server, ItsEndLetsAStatementFinishAndStopsOneThatWouldNot) {
    site.set_latency(Duration(200));
    const std::string address = url() + "/query";
    auto endless = std::async(std::launch::async, [&] {
        return http_call(
            address, kEndless + "SELECT max(i) FROM hotels CROSS JOIN n WHERE airport = 'BOS' AND stars = 5");
    });
    wait_until("the first request", [&] { return !site.take_log().empty(); });
    auto brief = std::async(std::launch::async, [&] { return http_call(address, kTrip + " AND flt < 9"); });
    wait_until("the second request", [&] { return !site.take_log().empty(); });
    service.reset();
    EXPECT_EQ(brief.get().status, 200);
    expect_refusal(endless.get(), 503, "shutting down");
}

TEST_F(Program, ServeEndsCleanlyAtASignalAndSaysWhyItCannotStart) {
    EXPECT_EQ(shell("formsql serve --listen 0 2>log & until grep -qs Listening log; do sleep 0.02; done; "
                    "kill $!; wait $!"),
              0);
    EXPECT_EQ(shell("formsql serve --listen " + site.url().substr(7)), 1);
    EXPECT_THAT(err, HasSubstr("cannot listen"));
    EXPECT_EQ(shell("formsql serve --listen localhost"), 2);
}

}  // namespace
}  // namespace formsql
