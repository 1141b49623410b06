// Tests of the requests that a wrapper sends: encoding, paging, caps, tokens, logins and robots.txt.

#include "tests/support/paged_source.hpp"

namespace formsql {
namespace {

using std::string_literals::operator""s;
using testing::ElementsAre;
using Requests = PagedSource;

TEST_F(Requests, TextStaysTextInAPathAndAQuery) {
    source("url = '${TESTBED_SITE}/t/{p}/x?v=1&q=old'", "",
           "[[column]]\nname = 'p'\nout = false\nin = 'mandatory'\nop = {'=' = 'p'}\n[[column]]\nname = "
           "'q'\nout = false\nop = {'=' = 'q'}");
    EXPECT_EQ(rows("SELECT * FROM t WHERE p = '../a?{q}' AND q = 'b&v=2#${HOME}'"),
              (Rows{{1, "../a?{q}", "b&v=2#${HOME}"}}));
    EXPECT_THAT(sent(), ElementsAre("/t/..%2Fa%3F%7Bq%7D/x?v=1&q=b%26v%3D2%23%24%7BHOME%7D"));
    refused("SELECT * FROM t WHERE p = '..'", ErrorKind::Usage, {"cannot take: p = '..'"});
}

TEST_F(Requests, ValuesAreSpelledAsTheDescriptionSays) {
    source("fields = {view = 'list'}", "", R"(
        op = {in = 'n'}
        separator = '|'
        [[column]]
        name = 'land'
        op = {'=' = 'land'}
        any = '*'
        codes = {Germany = 'DE'}
        [[column]]
        name = 'day'
        type = 'date'
        format = '%d.%m.%Y'
        op = {'>=' = 'since'}
        [[column]]
        name = 'title'
        op = {contains = {field = 's', with = {in = 'title'}}}
        escape = 'regex'
        accepts = '.{2,}')");
    rows(
        "SELECT * FROM t WHERE n IN (1, 2) AND land = 'Germany' AND day > '2024-02-29' AND title GLOB "
        "'*a.b*'");
    rows("SELECT * FROM t WHERE title GLOB '*a*'");
    EXPECT_THAT(sent(), ElementsAre("/t?view=list&n=1%7C2&land=DE&since=01.03.2024&s=a%5C.b&in=title",
                                    "/t?view=list&land=*"));
}

TEST_F(Requests, TheSearchOverridesParametersInTheUrl) {
    source("url = '${TESTBED_SITE}/t?n=9&least={low}'", "", "op = {'=' = 'n', '>=' = 'low'}");
    rows("SELECT * FROM t WHERE n >= 5");
    rows("SELECT * FROM t");
    EXPECT_THAT(sent(), ElementsAre("/t?least=5", "/t"));
}

TEST_F(Requests, APostThatHasMovedStaysAPost) {
    site.answer_with([](const ServerRequest& request) {
        return request.path() == "/t" ? ServerResponse{"", 301, "text/html", {{"Location", "/t/"}}}
                                      : numbers(1, 1);
    });
    source("method = 'POST'", "", "op = {'=' = 'n'}");
    rows("SELECT * FROM t WHERE n = 1");
    EXPECT_THAT(sent(), ElementsAre("/t n=1", "/t/ n=1"));
}

TEST_F(Requests, AJsonBodyHasTypedValues) {
    source("body = 'json'\nfields = {all = true}", "offset = {field = '/page/from', size = 5}",
           "op = {in = 'n'}");
    rows("SELECT * FROM t WHERE n = 7");
    EXPECT_THAT(sent(), ElementsAre(R"(/t {"all":true,"n":[7],"page":{"from":0}})",
                                    R"(/t {"all":true,"n":[7],"page":{"from":1}})"));
}

TEST_F(Requests, ALongListGoesInBatchesThatFitAUrl) {
    source("", "", "op = {in = 'number'}");
    EXPECT_EQ(rows("WITH RECURSIVE s(i) AS (SELECT 1 UNION SELECT i + 1 FROM s WHERE i < 1500) SELECT n FROM "
                   "t WHERE n IN (SELECT i FROM s)"),
              Rows{{1}});
    const std::vector<std::string> targets = sent();
    EXPECT_EQ(targets.size(), 3U);
    for (const std::string& target : targets) EXPECT_LE(site.url().size() + target.size(), 8000U);
}

TEST_F(Requests, AHiddenColumnTakesEqualityEverywhereOrNowhere) {
    source("", "", "[[column]]\nname = 'word'\nout = false\nop = {'=' = 'q'}");
    EXPECT_EQ(rows("SELECT * FROM t"), (Rows{{1, {}}}));
    EXPECT_EQ(sorted(rows("SELECT * FROM t WHERE word IN ('a', 'b')")), (Rows{{1, "a"}, {1, "b"}}));
    EXPECT_EQ(rows("SELECT t.* FROM t JOIN (SELECT 'c' AS w UNION SELECT 'c') ON word = w"),
              (Rows{{1, "c"}}));
    EXPECT_THAT(sent(), testing::UnorderedElementsAre("/t", "/t?q=a", "/t?q=b", "/t?q=c"));
    for (const char* condition :
         {"word = 'a' OR n = 1", "word LIKE 'a%'", "word <> 'a'", "word IS NULL", "length(word) = 1"}) {
        refused(fmt::format("SELECT * FROM t WHERE {}", condition), ErrorKind::Usage,
                {"word", "only = and IN"});
    }
    refused("SELECT * FROM (SELECT * FROM t) WHERE word > 'a'", ErrorKind::Usage, {"only = and IN"});
}

TEST_F(Requests, PagingEndsAtTheTotalAShortPageOrNoToken) {
    site.answer_with([](const ServerRequest& request) {
        const int64_t start = number(request, "from", 3 * (number(request, "p", 1) - 1));
        return numbers(start + 1, std::min<int64_t>(start + 3, 6),
                       fmt::format(R"(, "all": 6, "more": {})", start == 0 ? "3" : "null"));
    });
    const std::vector<std::pair<std::string, int64_t>> styles{
        {"page = {field = 'p', size = 3}", 3},
        {"offset = {field = 'from', size = 3}\ntotal = '/all'", 2},
        {"cursor = {field = 'from', select = '/more'}", 2}};
    for (const auto& [style, requests] : styles) {
        source("", style);
        EXPECT_EQ(rows("SELECT count(*), sum(n) FROM t"), (Rows{{6, 21}})) << style;
        EXPECT_EQ(stats.requests, requests) << style;
    }
}

TEST_F(Requests, PagesThatDoNotAddUpAreAnError) {
    site.answer_with([](const ServerRequest& /*request*/) {
        return numbers(1, 3, R"(, "six": 6, "two": 2, "next": "/t?again")");
    });
    const std::vector<std::pair<std::string, std::string>> cases{
        {"total = '/six'", "3 of 6 rows"}, {"total = '/two'", "3 rows for a total of 2"},
        {"total = '/none'", "no total"},   {"page = {field = 'p', size = 3}\ntotal = '/six'", "repeats"},
        {"next = '/next'", "repeats"},     {"offset = {field = 'p', size = 2}", "repeats"}};
    for (const auto& [results, words] : cases) {
        source("", results);
        refused("SELECT * FROM t", ErrorKind::Source, {"t: ", words});
        EXPECT_EQ(cache().totals().views, 0);
    }
}

TEST_F(Requests, AKeyThatTwoSearchesGiveDifferentRowsForIsDoubted) {
    site.answer_with([](const ServerRequest& request) {
        return ServerResponse{fmt::format(R"({{"r": [{{"n": {}, "id": "same"}}]}})", number(request, "n"))};
    });
    source("", "", "op = {'=' = 'n'}\n[[column]]\nname = 'id'");
    edit("t", "[request]", "key = ['id']\n[request]");
    EXPECT_EQ(rows("SELECT id FROM t WHERE n IN (1, 2)"), Rows{{"same"}});
    EXPECT_THAT(warnings, HasSubstr("`key` is wrong"));
}

TEST_F(Requests, ACappedSearchIsSplitOrRefused) {
    site.answer_with([](const ServerRequest& request) {
        const int64_t low = std::max<int64_t>(1, number(request, "low", 1));
        return numbers(low, std::min({low + 9, number(request, "high", 50), int64_t{50}}));
    });
    source("", "cap = 10", "op = {'>=' = 'low', '<=' = 'high'}\nnullable = false");
    EXPECT_EQ(rows("SELECT count(*), sum(n) FROM t"), (Rows{{50, 1275}}));
    EXPECT_LE(stats.requests, 14);
    EXPECT_EQ(rows("SELECT count(*) FROM t WHERE n > 5"), Rows{{45}});
    EXPECT_EQ(stats.requests, 0);

    // The column may be NULL, and no range would find those rows, so the search cannot be split.
    source("", "cap = 10", "op = {'>=' = 'low', '<=' = 'high'}");
    refused("SELECT * FROM t", ErrorKind::Source, {"at most 10 rows", "--partial"});
    EXPECT_EQ(rows("SELECT * FROM t LIMIT 4").size(), 4U);
    statement_options.query.partial = true;
    EXPECT_EQ(rows("SELECT * FROM t").size(), 10U);
    EXPECT_TRUE(stats.incomplete);
    statement_options.query = {.offline = true};
    refused("SELECT * FROM t WHERE n = 1", ErrorKind::Source, {"--offline"});
}

TEST_F(Requests, AFormsTokenIsRenewedEvenIfItIsGoodOnlyOnce) {
    site.answer_with([token = 0](const ServerRequest& request) mutable -> ServerResponse {
        if (request.method == "GET")
            return {fmt::format("<form method=post action=go><input type=hidden name=token value={}><input "
                                "name=n value=0></form>",
                                ++token),
                    200,
                    "text/html",
                    {{"Set-Cookie", "visit=1"}}};
        if (number(request, "token") != token++ || request.header("Cookie") != "visit=1")
            return {"Expired", 419};
        return numbers(number(request, "n"), number(request, "n"));
    });
    source("form = {url = '${TESTBED_SITE}/', select = 'form'}", "", "op = {'=' = 'n'}");
    EXPECT_EQ(rows("SELECT sum(n) FROM t WHERE n IN (1, 2, 3, 4, 5, 6, 7, 8, 9)"), Rows{{45}});
    EXPECT_EQ(rows("SELECT n FROM t WHERE n = 20"), Rows{{20}});
    EXPECT_EQ(stats.requests, 2) << "it has learnt to load the form first";
}

TEST_F(Requests, ALoginIsRepeatedWhenTheSiteForgetsUs) {
    site.answer_with([session = 0, served = 0](const ServerRequest& request) mutable -> ServerResponse {
        if (value_of(request.fields(), "word") == "open sesame")
            return {"",
                    303,
                    "text/html",
                    {{"Location", "/home"}, {"Set-Cookie", fmt::format("s={}", ++session)}}};
        if (request.path() == "/login" || request.header("Cookie") != fmt::format("s={}", session))
            return {"<form id=in method=post action=/login><input name=word></form>"};
        if (request.path() == "/t" && ++served % 2 == 0) ++session;
        return numbers(number(request, "n"), number(request, "n"));
    });
    variables["WORD"] = "open sesame";
    source("", "",
           "op = {'=' = 'n'}\n[login]\nurl = '${TESTBED_SITE}/login'\nselect = '#in'\nfields = {word = "
           "'${WORD}'}");
    EXPECT_EQ(rows("SELECT sum(n) FROM t WHERE n IN (1, 2, 3, 4, 5)"), Rows{{15}});
    variables["WORD"] = "open barley";
    restart();
    EXPECT_THAT(refused("SELECT * FROM t WHERE n = 1", ErrorKind::Source, {"login was refused"}),
                Not(HasSubstr("barley")));
}

TEST_F(Requests, ALoginThatEndsInA301IsNotPostedAgain) {
    site.answer_with([](const ServerRequest& request) -> ServerResponse {
        if (request.path() != "/login") return numbers(1, 1);
        if (request.method == "GET") return {"<form method=post><input name=word></form>"};
        return {"", 301, "text/html", {{"Location", "/home"}}};
    });
    source("", "", "[login]\nurl = '${TESTBED_SITE}/login'\nselect = 'form'\nfields = {word = 'sesame'}");
    rows("SELECT * FROM t");
    EXPECT_THAT(sent(), ElementsAre("/login", "/login word=sesame", "/home", "/t"));
}

TEST_F(Requests, SecretsGoToNoOtherOriginAndIntoNoMessage) {
    FakeSite other;
    other.answer_with([](const ServerRequest& /*request*/) { return numbers(2, 2); });
    site.answer_with([&](const ServerRequest& request) -> ServerResponse {
        if (number(request, "n") == 1)
            return {"", 302, "text/html", {{"Location", other.url() + "/plain"}, {"Set-Cookie", "s=1"}}};
        return {"",
                number(request, "n") == 2 ? 302 : 400,
                "text/html",
                {{"Location", other.url() + request.target}}};
    });
    variables["KEY"] = "k3y/k3y";
    source("headers = {X-Token = '${KEY}'}\nfields = {key = '${KEY}'}", "", "op = {'=' = 'n'}");
    rows("SELECT * FROM t WHERE n = 1");
    EXPECT_THAT(refused("SELECT * FROM t WHERE n = 2", ErrorKind::Source, {"secrets"}),
                Not(HasSubstr("k3y")));
    refused("SELECT * FROM t WHERE n = 3", ErrorKind::Source, {"/t?key=***&n=3", "status 400"});
    EXPECT_EQ(site.take_log().at(0).request.header("X-Token"), "k3y/k3y");
    const std::vector<FakeSite::Entry> cross_origin = other.take_log();
    ASSERT_EQ(cross_origin.size(), 1U);
    EXPECT_EQ(cross_origin[0].request.header("X-Token") + cross_origin[0].request.header("Cookie"), "");
    restart();
}

TEST_F(Requests, TheTraceShowsEachRequestAndNoSecret) {
    std::vector<std::string> lines;
    settings.trace = [&lines](const std::string& line) { lines.push_back(line); };
    variables["KEY"] = "k3";
    source("method = 'POST'\nfields = {k = '${KEY}'}", "", "op = {'=' = 'n'}");
    rows("SELECT * FROM t WHERE n = 1");
    EXPECT_THAT(lines, ElementsAre(testing::MatchesRegex(
                           R"(t: POST http://[0-9.:]+/t k=\*\*\*&n=1 -> 200, 17 ?B, [0-9]+ ms)")));
}

TEST_F(Requests, NoMessageShowsAKeyThatTheSiteEchoes) {
    const std::string key = "sesame0123456789012345678901234567890123456789";
    site.answer_with([&](const ServerRequest& /*request*/) {
        return ServerResponse{std::string(60, '-') + " no such key: " + key};
    });
    variables["FEED"] = site.url() + "/t?k=" + key;
    for (const std::string& request :
         {"url = '${FEED}'"s, "headers = {Authorization = 'Bearer " + key + "'}"}) {
        source(request);
        EXPECT_THAT(refused("SELECT * FROM t", ErrorKind::Source, {"no such key: ***"}),
                    Not(HasSubstr("sesa")));
    }
}

TEST_F(Requests, RobotsAreObeyedWhereAskedFor) {
    site.answer_with([](const ServerRequest& request) {
        return request.path() == "/robots.txt" ? ServerResponse{"User-agent: *\nDisallow: /t?n=2"}
                                               : numbers(1, 1);
    });
    source("robots = true", "", "op = {'=' = 'n'}");
    rows("SELECT * FROM t WHERE n IN (1, 3)");
    refused("SELECT * FROM t WHERE n = 2", ErrorKind::Source, {"robots.txt"});
    EXPECT_THAT(sent(), testing::UnorderedElementsAre("/robots.txt", "/t?n=1", "/t?n=3"));
}

TEST_F(Requests, AnEmptyStatusIsAnAnswer) {
    site.answer_with([](const ServerRequest& /*request*/) { return ServerResponse{"nothing", 404}; });
    source("");
    refused("SELECT * FROM t", ErrorKind::Source, {"404", "empty_status"});
    source("", "empty_status = [404]");
    EXPECT_EQ(rows("SELECT * FROM t"), Rows());
}

}  // namespace
}  // namespace formsql
