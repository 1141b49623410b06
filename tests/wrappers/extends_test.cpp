// Tests of `extends`: how files merge, and what the sources that extend one file share.

#include <random>

#include "base/text/files.hpp"
#include "tests/support/redis_server.hpp"
#include "tests/wrappers/token_site.hpp"
#include "wrappers/loader/load_description.hpp"

namespace formsql {
namespace {

std::string merged_text(const std::string& base, const std::string& own) {
    return merge_lineage(
               read_lineage("extends = 'b'\n" + own, "t", [&](const std::string& /*path*/) { return base; }))
        .canonical();
}

TEST(Merging, LetsTheFileWinAndDropsWhatItExcludes) {
    // Each case has a base, a file that extends it, and the one file that means the same.
    const std::vector<std::array<std::string, 3>> cases{
        {"a.b = 1\na.c.d = 2\na.c.e = 3", "a.c.d = 4", "a.b = 1\na.c.d = 4\na.c.e = 3"},
        {"column = [{name = 'a'}]\nkey = ['a']", "column = [{name = 'b'}]",
         "column = [{name = 'b'}]\nkey = ['a']"},
        {"results.total = {select = 'a'}", "results.total = 'b'", "results.total = 'b'"},
        {"results = {page = {size = 1}, rows = 'a', cap = 1}", "results = {cursor = {field = 'c'}, row = ''}",
         "results = {cursor = {field = 'c'}, row = '', cap = 1}"},
        {"login.url = 'a'", "auth.type = 'basic'", "auth.type = 'basic'"},
        {"auth = {type = 'oauth2', url = 'a'}", "auth = {type = 'basic'}", "auth = {type = 'basic'}"},
        {"auth = {type = 'oauth2', url = 'a'}", "auth.scope = 's'",
         "auth = {type = 'oauth2', url = 'a', scope = 's'}"},
        {"request.headers = {accept = 'a', b = 'b'}", "request.headers = {Accept = 'c', b = false}",
         "request.headers.Accept = 'c'"},
        {"auth.url = 'a'\nresults = {next = 'a', more = 'b'}",
         "auth = false\nresults = {next = false, more = false}", "results.more = false"},
        {"request = {robots = true, fields.a = 'x'}", "request = {robots = false, fields.a = false}",
         "request = {robots = false, fields.a = false}"},
    };
    for (const auto& [base, own, whole] : cases)
        EXPECT_EQ(merged_text(base, own), Setting::parse(whole, "w").canonical()) << own;
}

TEST(Merging, GivesTheSameSourceHoweverTheKeysAreSpreadOverAChain) {
    const std::vector<std::pair<std::string, std::string>> keys{{"ttl", "'1h'"},
                                                                {"key", "['n']"},
                                                                {"request.url", "'${A}/t'"},
                                                                {"request.fields.a", "1"},
                                                                {"request.fields.b", "'${B}'"},
                                                                {"request.headers.X-Key", "'${C}'"},
                                                                {"results.format", "'json'"},
                                                                {"results.page.field", "'p'"},
                                                                {"results.page.size", "5"},
                                                                {"auth.type", "'basic'"},
                                                                {"auth.username", "'ada'"},
                                                                {"auth.password", "'${E}'"},
                                                                {"column", "[{name = 'n'}]"}};
    const auto load = [](const std::array<std::string, 3>& files) {
        return parse_description(
            "t", files[0], "0", [](const std::string& name) { return "http://h/" + name; },
            [&](const std::string& path) { return files.at(std::stoul(path)); });
    };
    std::string whole;
    for (const auto& [key, value] : keys) whole += key + " = " + value + "\n";
    const Description expected = load({whole, "", ""});
    std::mt19937_64 random(test_seed());
    for (int i = 0; i < 100; ++i) {
        std::array<std::string, 3> files{"extends = '1'\n", "extends = '2'\n", ""};
        for (const auto& [key, value] : keys) {
            const size_t place = random() % 3;
            files.at(place) += key + " = " + value + "\n";
            if (place < 2 && key != "auth.type" && random() % 2 == 0) files[2] += key + " = 'overridden'\n";
        }
        const Description spread = load(files);
        EXPECT_EQ(std::pair(spread.id, spread.revision), std::pair(expected.id, expected.revision))
            << files[0];
    }
}

class Extends : public TokenSite {
protected:
    Extends() { std::filesystem::create_directory(settings.sources + "/common"); }

    void describe_base(const std::string& request = "rate = 'unlimited'",
                       const std::string& name = "common/shop") {
        describe(name, "[auth]\n" + std::string(kClient) + "[request]\n" + request +
                           "\n[results]\nformat = 'json'");
    }

    void describe_table(const std::string& name, const std::string& settings_text = "",
                        const std::string& base = "common/shop.toml") {
        const std::string url = settings_text.find("request.url") == std::string::npos
                                    ? "request.url = '${TESTBED_SITE}/" + name + "'\n"
                                    : "";
        describe(name, "extends = '" + base + "'\n" + url + settings_text +
                           "\n[[column]]\nname = 'n'\ntype = 'integer'\nop = {'=' = 'n'}\nin = 'mandatory'");
    }

    static std::string both(int count) {
        return numbers(1, count, "a") + " UNION ALL " + numbers(1, count, "b");
    }
};

TEST_F(Extends, ErrorsNameTheFileInWhichTheKeyStands) {
    describe_table("a");
    refused(numbers(1, 1, "a"), ErrorKind::Usage,
            {"a.toml:1:", "cannot read", "common/shop.toml", "relative to this file"});
    describe_base("timeout = 'soon'");
    refused(numbers(1, 1, "a"), ErrorKind::Usage, {"common/shop.toml:7:", "'timeout'"});
    describe("common/shop", "\nextends = '../common/../a.toml'");
    refused(numbers(1, 1, "a"), ErrorKind::Usage, {"shop.toml:2:", "circle", "a.toml extends"});
    describe_table("a", "", "common");
    refused(numbers(1, 1, "a"), ErrorKind::Usage, {"a.toml:1:", "not a file"});
    describe("a", "extends = ['b.toml']");
    refused(numbers(1, 1, "a"), ErrorKind::Usage, {"a.toml:1:", "must name one file"});
}

TEST_F(Extends, AChangeInTheBaseEndsTheCachedViewsUnlessItCannotChangeRows) {
    describe_base();
    describe_table("a");
    rows(numbers(1, 1, "a"));
    describe_base("rate = '100/s'");
    rows(numbers(1, 1, "a"));
    EXPECT_EQ(stats.requests, 0);
    describe_base("fields = {v = 2}");
    rows(numbers(1, 1, "a"));
    EXPECT_EQ(stats.requests, 2);
}

TEST_F(Extends, ABaseAmongTheSourcesIsATableOnlyIfItIsComplete) {
    describe_base("", "shop");
    describe_table("a", "", "shop.toml");
    describe("b", "extends = 'a.toml'\nrequest.fields = {v = 2}");
    const Catalog& catalog = session().mediator().catalog();
    EXPECT_TRUE(catalog.has("a") && catalog.has("b") && !catalog.has("shop"));
    EXPECT_EQ(rows(both(1)).size(), 2U);
    EXPECT_EQ(tokens, 1);
}

TEST_F(Extends, RulesAcrossSourcesAreInherited) {
    describe_base();
    describe("common/rules",
             "extends = 'shop.toml'\nfind = [{fragment = 'SELECT n FROM a', within = 'SELECT n FROM b'}]");
    Catalog* catalog = &session().mediator().catalog();
    const size_t before = catalog->inclusions().size();
    for (const char* name : {"a", "b"}) describe_table(name, "", "common/rules.toml");
    catalog = &session().mediator().catalog();
    EXPECT_EQ(catalog->inclusions().size(), before + 1);
}

TEST_F(Extends, TablesShareTheTokenAndTheCookiesButNotTheirOwnHeaders) {
    describe_base();
    describe_table("a", "request.headers = {Accept = 'text/a'}");
    describe_table("b", "", "./common/../common/shop.toml");
    site.inject([](const ServerRequest& /*request*/, ServerResponse& response) {
        response.headers = {{"Set-Cookie", "s=1"}};
    });
    rows(numbers(1, 1, "a"));
    rows(numbers(1, 1, "b"));
    const ServerRequest last = site.take_log().back().request;
    EXPECT_EQ(last.header("Cookie") + " " + last.header("Accept"), "s=1 */*");
    uses_left = 0;
    EXPECT_EQ(rows(both(10)).size(), 20U);
    EXPECT_EQ(tokens, 2);
}

TEST_F(Extends, TablesShareALoginByForm) {
    site.answer_with([this](const ServerRequest& request) -> ServerResponse {
        if (request.method == "POST")
            return {"Welcome", 200, "text/html", {{"Set-Cookie", fmt::format("s={}", ++tokens)}}};
        return request.header("Cookie") == "s=1" ? row_for(request)
                                                 : ServerResponse{"<form method=post><input name=p></form>"};
    });
    describe("common/shop",
             "login = {url = '${TESTBED_SITE}/in', select = 'form', fields = {p = "
             "'${SECRET}'}}\nresults.format = 'json'\nrequest.rate = 'unlimited'");
    for (const char* name : {"a", "b"}) describe_table(name);
    EXPECT_EQ(rows(both(3)).size(), 6U);
    EXPECT_EQ(stats.requests, 8);
}

TEST_F(Extends, AnotherUserOrOriginGetsNeitherTheTokenNorTheCookies) {
    FakeSite other;
    const auto lenient = [this](const ServerRequest& request) {
        ServerResponse response = request.path() == "/token" ? answer(request) : row_for(request);
        if (request.path() == "/a") response.headers = {{"Set-Cookie", "s=of-a"}};
        return response;
    };
    site.answer_with(lenient);
    other.answer_with(lenient);
    variables["KEY"] = "the key of b";
    describe_base();
    describe_table("a");
    for (const std::string& own :
         std::vector<std::string>{"auth.client_id = 'other'", "auth.scope = 'more'", "auth = false",
                                  "request.headers = {X-Tenant = 'b'}", "request.fields = {k = '${KEY}'}",
                                  "request.url = '" + other.url() + "/b'"}) {
        settings.cache = "off";
        describe_table("b", own);
        rows(numbers(1, 1, "a"));
        const std::string token = site.take_log().back().request.header("Authorization");
        rows(numbers(1, 1, "b"));
        for (FakeSite* server : {&site, &other}) {
            for (const FakeSite::Entry& entry : server->take_log())
                EXPECT_TRUE(entry.request.header("Authorization") != token &&
                            entry.request.header("Cookie").empty())
                    << own;
        }
    }
}

TEST_F(Extends, TheBasesLimitsHoldForAllTablesTogetherWhateverTheyOverride) {
    describe_base("rate = '5/300ms'\nconcurrency = 3");
    describe_table("a", "request.rate = 'unlimited'\nrequest.concurrency = 9");
    describe_table("b");
    site.hold_until_at_once(3, 1);
    const Instant start = std::chrono::steady_clock::now();
    EXPECT_EQ(rows(both(5)).size(), 10U);
    EXPECT_EQ(site.max_at_once(), 3U);
    EXPECT_GE(site.take_log().at(10).at - start, Duration(600));
}

TEST_F(Extends, ATablesOwnRateSlowsOnlyThatTable) {
    describe_base();
    describe_table("a", "request.rate = '2/1h'");
    describe_table("b");
    rows(numbers(1, 1, "a"));
    statement_options.watch = [](const RequestBudget& budget) {
        if (budget.requests >= 5) throw usage_error("stopped");
    };
    refused(numbers(2, 1, "a") + " UNION ALL " + numbers(1, 5, "b"), ErrorKind::Usage, {"stopped"});
    EXPECT_THAT(sent(), Not(testing::Contains("/a?n=2")));
}

TEST_F(Extends, WorkersOnOneRedisShareTheBasesRate) {
    const RedisServer redis;
    settings.cache = redis.url();
    settings.clock = system_time;
    describe_base("rate = '2/400ms'");
    for (const char* name : {"a", "b"}) describe_table(name);
    const Instant start = std::chrono::steady_clock::now();
    rows(numbers(1, 1, "a"));
    restart();
    rows(numbers(1, 1, "b"));
    EXPECT_GE(site.take_log().at(2).at - start, Duration(400));
    EXPECT_LE(redis.keys("*:turns").size(), 1U);
}

TEST_F(Extends, AWaitThatOneTableIsGivenHoldsForTheOthers) {
    describe_base();
    for (const char* name : {"a", "b"}) describe_table(name);
    site.inject([](const ServerRequest& request, ServerResponse& response) {
        if (request.path() == "/a") response = {"", 429, "", {{"Retry-After", "3600"}}};
    });
    refused(numbers(1, 1, "a"), ErrorKind::Source, {"status 429"});
    restart();
    refused(numbers(1, 1, "b"), ErrorKind::Source, {"not sent"});
}

}  // namespace
}  // namespace formsql
