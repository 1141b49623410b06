// Tests of `[auth]` over HTTP: how tokens are got and renewed, and where they must never go.

#include <future>
#include <random>

#include "authoring/check/check.hpp"
#include "base/text/files.hpp"
#include "tests/wrappers/token_site.hpp"
#include "web/http/authorization.hpp"

namespace formsql {
namespace {

using testing::ElementsAre;

class Auth : public TokenSite {
protected:
    /// Replaces the site's answers at one path.
    void answer_at(const std::string& path, const ServerResponse& response) {
        site.answer_with([this, path, response](const ServerRequest& request) {
            return request.path() == path ? response : answer(request);
        });
    }

    static ServerResponse redirect_to(const std::string& url) { return {"", 307, "", {{"Location", url}}}; }
};

TEST_F(Auth, BasicSendsTheCredentialsWithEachSearchAndHidesThem) {
    const std::string expected = basic_authorization("ada", variables["SECRET"]);
    site.answer_with([&, expected](const ServerRequest& request) {
        const std::string given = request.header("Authorization");
        return given == expected ? row_for(request) : ServerResponse{"Unknown: " + given.substr(6), 401};
    });
    describe_api("type = 'basic'\nusername = 'ada'\npassword = '${SECRET}'");
    EXPECT_EQ(rows(numbers(1)).size(), 1U);
    EXPECT_EQ(stats.requests, 1);
    variables["SECRET"] = "another";
    restart();
    refused(numbers(1), ErrorKind::Source, {"status 401", "Unknown: ***"});
}

TEST_F(Auth, ClientCredentialsFollowRfc6749AndTheCacheNeedsNoToken) {
    describe_api(std::string(kClient) + "scope = ['a', 'b']\nfields = {audience = 'shop'}",
                 "headers = {Content-Type = 'text/x'}");
    EXPECT_EQ(rows(numbers(1)).size(), 1U);
    const ServerRequest request = site.take_log().front().request;
    EXPECT_EQ(request.body, "grant_type=client_credentials&scope=a+b&audience=shop");
    EXPECT_EQ(request.header("Content-Type"), "application/x-www-form-urlencoded");
    EXPECT_EQ(request.header("Authorization"), basic_authorization("app", "hush+secret%3A%2B"));
    restart();
    EXPECT_EQ(rows(numbers(1)).size(), 1U);
    EXPECT_EQ(stats.requests, 0);
}

TEST_F(Auth, AServerThatWantsTheSecretInTheBodyIsAskedTheOtherWayOnlyOnce) {
    site.answer_with([this](const ServerRequest& request) {
        const bool in_body = value_of(request.fields(), "client_secret") == "hush secret:+" &&
                             request.header("Authorization").empty();
        return request.path() != "/token" || in_body ? answer(request)
                                                     : json_answer(R"({"error": "invalid_client"})", 401);
    });
    describe_api(kClient);
    rows(numbers(1));
    EXPECT_EQ(stats.requests, 3);
    now += std::chrono::minutes(2);
    rows(numbers(2));
    EXPECT_EQ(stats.requests, 2);
    describe_api(std::string(kClient) + "client_auth = 'body'");
    rows(numbers(3));
    EXPECT_EQ(stats.requests, 2);
    describe_api(std::string(kClient) + "client_auth = 'header'");
    refused(numbers(4), ErrorKind::Source, {"status 401", "invalid_client"});
}

TEST_F(Auth, ATokenIsRenewedShortlyBeforeItExpires) {
    describe_api(kClient);
    rows(numbers(1));
    now += std::chrono::seconds(89);
    rows(numbers(2));
    EXPECT_EQ(tokens, 1);
    now += std::chrono::seconds(2);
    rows(numbers(3));
    EXPECT_EQ(tokens, 2);
    EXPECT_EQ(refusals, 0);
}

TEST_F(Auth, ATokenThatIsTooOldOnArrivalStillGetsItsTry) {
    settings.clock = [time = std::make_shared<std::atomic<int64_t>>(now.count())] {
        return Time(*time += 100'000);
    };
    describe_api(std::string(kClient), "concurrency = 1");
    EXPECT_EQ(rows(numbers(1, 3)).size(), 3U);
    EXPECT_LE(tokens, 3);
}

TEST_F(Auth, OneRenewalServesAllRequestsUnderWay) {
    describe_api(kClient, "concurrency = 8");
    rows(numbers(0));
    uses_left = 0;
    site.hold_until_at_once(8);
    EXPECT_EQ(rows(numbers(1, 100)).size(), 100U);
    EXPECT_EQ(tokens, 2);
    // The requests that were still queued have not been sent with the old token.
    EXPECT_GE(refusals, 8);
    EXPECT_LT(refusals, 100);
}

TEST_F(Auth, StatementsOnManyThreadsShareOneToken) {
    describe_api(kClient);
    Mediator& mediator = session().mediator();
    std::vector<std::future<size_t>> answers;
    for (int i = 0; i < 6; ++i) {
        answers.push_back(std::async(std::launch::async, [&mediator, i] {
            RowCollector answer;
            Session(mediator).run(sql::only_statement(numbers(10 * i, 5)), {}, answer);
            return answer.rows.size();
        }));
    }
    for (auto& answer : answers) EXPECT_EQ(answer.get(), 5U);
    EXPECT_EQ(tokens, 1);
}

TEST_F(Auth, TokensOfAnyShortLifeAreUsedUpBeforeTheNextIsAskedFor) {
    std::mt19937_64 random(test_seed());
    for (int round = 0; round < 5; ++round) {
        uses_per_token = static_cast<int>(1 + random() % 7);
        const auto count = static_cast<int>(1 + random() % 30);
        describe_api(kClient, fmt::format("concurrency = {}", 1 + random() % 8));
        const int before = tokens;
        site.answer_with([this, spent = std::map<std::string, int>()](const ServerRequest& request) mutable {
            if (request.path() == "/token") return answer(request);
            return ++spent[request.header("Authorization")] <= uses_per_token ? row_for(request)
                                                                              : json_answer("{}", 401);
        });
        EXPECT_EQ(std::ssize(rows(numbers(100 * round, count))), count);
        EXPECT_LE(tokens - before, count / uses_per_token + 1);
    }
}

TEST_F(Auth, ARefusalOfANewTokenEndsTheRenewals) {
    describe_api(kClient);
    answer_at("/t",
              {"", 401, "", {{"WWW-Authenticate", R"(Bearer error="invalid_token", realm="hush-2-token")"}}});
    refused(numbers(1, 20), ErrorKind::Source, {"status 401", "refuses the token", "invalid_token", "***"});
    EXPECT_EQ(tokens, 2);
}

TEST_F(Auth, Status403RenewsOnlyATokenThatHasWorkedAndOnlyOnce) {
    describe_api(kClient);
    site.inject([](const ServerRequest& request, ServerResponse& response) {
        if (request.target == "/t?n=13") response = json_answer(R"({"message": "Not yours"})", 403);
        if (request.target == "/t?n=14")
            response = {"", 403, "", {{"WWW-Authenticate", "Bearer error=insufficient_scope"}}};
    });
    refused(numbers(13), ErrorKind::Source, {"status 403", "Not yours"});
    rows(numbers(1));
    refused(numbers(14), ErrorKind::Source, {"insufficient_scope"});
    EXPECT_EQ(tokens, 1);
    refused(numbers(13), ErrorKind::Source, {"status 403", "Not yours"});
    EXPECT_EQ(tokens, 2);
}

TEST_F(Auth, ARefusedLoginIsQuotedWithoutSecretsAndFailsAllThatWaitedForIt) {
    describe_api(std::string(kClient) + "client_auth = 'body'");
    answer_at(
        "/token",
        json_answer(R"({"error": "invalid_client", "error_description": "No hush+secret%3A%2B here"})", 400));
    refused(numbers(1), ErrorKind::Source, {"/token", "status 400", "[auth]", "invalid_client: No *** here"});
    sent();
    statement_options.query.partial = true;
    EXPECT_THAT(rows(numbers(1, 4)), ElementsAre());
    EXPECT_EQ(sent().size(), 1U);
}

TEST_F(Auth, ATokenIsNeitherPrintedNorStored) {
    std::string trace;
    settings.trace = [&trace](const std::string& line) { trace += line + "\n"; };
    describe_api(std::string(kClient) + "client_auth = 'body'", "", "rows = '/rows'\nnext = '/next'");
    site.inject([](const ServerRequest& request, ServerResponse& response) {
        if (request.path() == "/token") return;
        const bool is_first = request.path() == "/t";
        response.body = is_first ? R"({"rows": [{"n": 1}], "next": "/hush-1-token/2"})" : R"({"rows": []})";
        response.headers = {{"ETag", "\"hush-1-token\""}};
    });
    EXPECT_EQ(rows(numbers(1)).size(), 1U);
    restart();
    EXPECT_THAT(trace, testing::AllOf(HasSubstr("/***/2"), Not(HasSubstr("hush"))));
    EXPECT_EQ(shell("cat cache.db* | grep -c hush"), 1);
}

TEST_F(Auth, NoRedirectTakesATokenOrASecretToAnotherOrigin) {
    FakeSite issuer;
    issuer.answer_with([this](const ServerRequest& request) {
        return request.path() == "/token" ? answer(request) : json_answer("{}", 401);
    });
    variables["ISSUER"] = issuer.url();
    describe_api(replace_all(kClient, "TESTBED_SITE", "ISSUER"), "headers = {X-Key = 'for the api'}");
    answer_at("/t", redirect_to(issuer.url() + "/t"));
    refused(numbers(1), ErrorKind::Source, {"status 401", "only to origins that the description names"});
    const std::vector<FakeSite::Entry> log = issuer.take_log();
    ASSERT_EQ(log.size(), 2U);
    EXPECT_EQ(log[0].request.header("X-Key") + log[1].request.header("X-Key") +
                  log[1].request.header("Authorization"),
              "");
    answer_at("/t", redirect_to(issuer.url() + "/t?t=hush-1-token"));
    refused(numbers(1), ErrorKind::Source, {"secrets go only"});
    EXPECT_EQ(issuer.take_log().size(), 0U);

    restart();
    sent();
    issuer.answer_with(
        [this](const ServerRequest& /*request*/) { return redirect_to(site.url() + "/token"); });
    refused(numbers(1), ErrorKind::Source, {"credentials go only"});
    EXPECT_THAT(sent(), ElementsAre());
}

TEST_F(Auth, ATokenWithALineBreakIsNotSent) {
    describe_api(kClient);
    answer_at("/token", json_answer(R"({"access_token": "hush\r\nX-More: 1"})"));
    EXPECT_THAT(refused(numbers(1), ErrorKind::Source, {"line break"}), Not(HasSubstr("hush")));
    EXPECT_EQ(sent().size(), 1U);
}

TEST_F(Auth, ASessionTokenGoesFromWhereSelectSaysToWhereHeaderSays) {
    site.answer_with([](const ServerRequest& request) {
        if (request.path() != "/in") return row_for(request);
        return ServerResponse{
            R"({"data": {"id": "s-1"}})", 200, "application/json", {{"Authorization", "Bearer s-2"}}};
    });
    const std::string auth = "type = 'token'\nurl = '${TESTBED_SITE}/in'\n";
    describe_api(auth +
                 "body = 'json'\nfields = {user = 'ada', pin = 7}\nselect = '/data/id'\nheader = 'X-Session: "
                 "id={};v=1'");
    rows(numbers(1));
    std::vector<FakeSite::Entry> log = site.take_log();
    EXPECT_EQ(replace_all(log.at(0).request.body, " ", ""), R"({"user":"ada","pin":7})");
    EXPECT_EQ(log.at(1).request.header("X-Session"), "id=s-1;v=1");

    describe_api(
        auth +
        "method = 'GET'\nfields = {v = 2}\nusername = 'a'\npassword = 'b'\nselect = 'header:Authorization'");
    rows(numbers(1));
    log = site.take_log();
    EXPECT_EQ(log.at(0).request.target + " " + log.at(0).request.header("Authorization"),
              "/in?v=2 Basic YTpi");
    EXPECT_EQ(log.at(1).request.header("Authorization"), "Bearer s-2");

    describe_api(auth + "select = '/id'");
    refused(numbers(1), ErrorKind::Source, {"no token at /id", "members are: data"});
}

TEST_F(Auth, CheckLogsInToo) {
    describe_api(kClient);
    RequestBudget budget;
    const std::vector<Verdict> verdicts =
        check_description(session().mediator().catalog().wrapper("t"), {{"n", "1"}}, budget);
    EXPECT_EQ(verdicts.front().kind, Verdict::Kind::Holds) << verdicts.front().detail;
    EXPECT_EQ(tokens, 1);
}

TEST_F(Auth, MisusesAreRefusedWithTheLineAndTheMend) {
    variables["BROKEN"] = "a\n";
    const std::string token = "type = 'token'\nurl = 'http://127.0.0.1/'\n";
    const std::vector<std::pair<std::string, std::vector<std::string>>> cases{
        {"username = 'a'", {"t.toml:1:", "basic, oauth2, token"}},
        {"type = 'oauth'", {"t.toml:2:", "oauth2"}},
        {"type = 'basic'\nusername = 'a:b'", {"t.toml:3:", "colon"}},
        {"type = 'basic'\nusername = 'a'\npassword = '${BROKEN}'", {"t.toml:4:", "line break"}},
        {"type = 'basic'\nusername = 'a'\nscope = 'b'", {"t.toml:4:", "unknown key 'scope'"}},
        {"type = 'basic'\nusername = 'a'\n[login]", {"t.toml:1:", "keep one"}},
        {"type = 'oauth2'\nurl = 'http://127.0.0.1/'", {"t.toml:1:", "'client_secret' or 'refresh_token'"}},
        {std::string(kClient) + "refresh_token = ''", {"t.toml:6:", "is empty"}},
        {std::string(kClient) + "fields = {refresh_token = 'a'}", {"t.toml:6:", "a key of [auth]"}},
        {std::string(kClient) + "headers = {authorization = 'a'}", {"sets the header Authorization"}},
        {token + "header = 'X-Token'", {"t.toml:4:", "X-Session: {}"}},
        {token + "header = 'X Token: {}'", {"t.toml:4:", "X-Session: {}"}},
        {token + "select = 'token'", {"t.toml:4:", "JSON Pointer"}},
        {token + "select = {pattern = '('}", {"t.toml:4:"}},
        {token + "method = 'GET'\nbody = 'json'", {"t.toml:5:", "POST"}},
    };
    for (const auto& [auth, words] : cases) {
        describe_api(auth);
        refused(numbers(1), ErrorKind::Usage, words);
    }
    describe_api(kClient, "headers = {Authorization = 'Bearer x'}");
    refused(numbers(1), ErrorKind::Usage, {"remove that from 'headers' under [request]"});
}

}  // namespace
}  // namespace formsql
