// Tests of which refreshes a search follows, and of those that it must leave alone.

#include "tests/support/end_to_end.hpp"

namespace formsql {
namespace {

class MetaRefresh : public EndToEnd {
protected:
    MetaRefresh() { describe_table(); }

    void describe_table(const std::string& request = "", const std::string& results = "",
                        const std::string& top = "") {
        describe("t", top + "\n[request]\nurl = '${TESTBED_SITE}/t'\nrate = 'unlimited'\n" + request +
                          "\n[results]\nrows = 'tbody > tr'\n" + results +
                          "\n[[column]]\nname = 'n'\ntype = 'integer'\nop = {'=' = 'n'}");
    }

    static std::string meta(const std::string& content) {
        return "<meta http-equiv=refresh content=\"" + content + "\">";
    }

    static std::string table(const std::string& n = "") {
        return "<table><thead><tr><th>n</thead><tbody>" + (n.empty() ? "" : "<tr><td>" + n) +
               "</tbody></table>";
    }

    /// Answers by a request's target, or else by its path.
    void serve(const std::map<std::string, std::string>& pages) {
        site.answer_with([pages](const ServerRequest& request) {
            return ServerResponse{pages.at(pages.contains(request.target) ? request.target : request.path())};
        });
    }

    const std::string all = "SELECT n FROM t";
    const std::vector<Row> one{{Value(1)}};
};

TEST_F(MetaRefresh, IsFollowedAfterItsDelayAndCountsAsARequest) {
    serve({{"/t", meta("1; url=job?id=1") + "Bitte warten"},
           {"/job", meta("0;URL='/done/1'")},
           {"/done/1", table("1")}});
    statement_options.query.max_requests = 1;
    refused(all, ErrorKind::Usage, {"--max-requests"});
    statement_options.query.max_requests = 3;
    site.take_log();
    EXPECT_EQ(rows(all), one);
    const std::vector<FakeSite::Entry> log = site.take_log();
    EXPECT_GE(log.at(1).at - log.at(0).at, Duration(1000));
}

TEST_F(MetaRefresh, MayBeAHeaderOrAReloadOfAnEmptyFrame) {
    site.answer_with([asked = 0](const ServerRequest& request) mutable -> ServerResponse {
        if (request.path() == "/t") return {"", 202, "", {{"Refresh", "0; url=/job/1"}}};
        return {++asked < 2 ? meta("0") + "Please wait" + table() : table("1")};
    });
    EXPECT_EQ(rows(all), one);
    EXPECT_EQ(stats.requests, 3);
}

TEST_F(MetaRefresh, OfAPageOfResultsIsLeftAlone) {
    settings.cache = "off";
    describe_table("", "empty = '.none'");
    for (const std::string& refresh : {meta("300"), meta("1") + "Please wait", meta("0;url=/out")}) {
        serve({{"/t", refresh + table("1")}});
        EXPECT_EQ(rows(all), one);
        serve({{"/t", refresh + "<p class=none>Nichts"}});
        EXPECT_EQ(rows(all).size(), 0U);
        EXPECT_EQ(sent().size(), 2U) << refresh;
    }
    for (const std::string& refresh :
         {meta("900;url=/out"), "<noscript>" + meta("0;url=/plain") + "</noscript>"}) {
        serve({{"/t", refresh + table()}});
        refused(all, ErrorKind::Source, {"nothing matches `rows`"});
        EXPECT_EQ(sent().size(), 1U) << refresh;
    }
}

TEST_F(MetaRefresh, OfAnEmptyListIsFollowedOnlyIfItLeadsOnAtOnce) {
    describe("t",
             "request.url = '${TESTBED_SITE}/t'\nresults.format = 'json'\ncolumn = [{name = 'n', type = "
             "'integer'}]");
    statement_options.query.refresh = true;
    for (const std::string refresh : {"1", "20; url=/1", "0; url=/1"}) {
        site.answer_with([refresh](const ServerRequest& request) -> ServerResponse {
            return {request.path() == "/t" ? "[]" : R"([{"n": 1}])",
                    200,
                    "application/json",
                    {{"Refresh", refresh}}};
        });
        EXPECT_EQ(rows(all).size(), refresh.starts_with('0') ? 1U : 0U);
    }
}

TEST_F(MetaRefresh, DoesNotLeadFromAFailureToOtherRows) {
    serve(
        {{"/t", meta("0;url=/") + "Your session has expired"}, {"/", table("9")}, {"/in", "<form></form>"}});
    refused(all, ErrorKind::Source, {"session has expired"});
    describe_table("", "error = '.fehler'");
    serve({{"/t", meta("0;url=/") + "<p class=fehler>Abgelaufen"}, {"/", table("9")}});
    refused(all, ErrorKind::Source, {"Abgelaufen"});
    site.answer_with([](const ServerRequest& request) -> ServerResponse {
        if (request.path() == "/in")
            return {request.method == "GET" ? "<form method=post></form>" : "Welcome"};
        return {request.path() == "/t" ? meta("0;url=/") + "Your session has expired" : table("9")};
    });
    describe_table("", "", "login = {url = '${TESTBED_SITE}/in', select = 'form', fields = {}}");
    refused(all, ErrorKind::Source, {"session has expired"});
}

TEST_F(MetaRefresh, IsNotTakenForTheEndOfTheSearch) {
    describe_table("", "page = {field = 'p', size = 2}");
    const std::string title = "<title>Numbers</title>";
    serve({{"/t?p=1", title + table("1")},
           {"/t?p=2", title + meta("0;url=/ready/2")},
           {"/ready/2", title + table("2")},
           {"/t", title + table()}});
    EXPECT_EQ(rows(all).size(), 2U);
}

TEST_F(MetaRefresh, IsBounded) {
    serve({{"/t", meta("0;url=/u")}, {"/u", meta("0;url=/t")}});
    refused(all, ErrorKind::Source, {"more than 10 refreshes"});
    EXPECT_EQ(sent().size(), 11U);
    describe_table("timeout = '1900ms'");
    serve({{"/t", meta("1") + table("many")}});
    refused(all, ErrorKind::Source, {"raise `timeout`", "many"});
    serve({{"/t", meta("2") + "Please wait"}});
    sent();
    refused(all, ErrorKind::Source, {"nothing matches `rows`"});
    EXPECT_EQ(sent().size(), 1U);
}

TEST_F(MetaRefresh, TakesNoSecretToAnotherOrigin) {
    FakeSite other;
    other.answer_with([](const ServerRequest& /*request*/) { return ServerResponse{table("1")}; });
    describe_table("headers = {X-Key = 'hush-hush'}");
    serve({{"/t", meta("0;url=" + other.url() + "/?k=hush-hush")}});
    refused(all, ErrorKind::Source, {"secrets go only"});
    serve({{"/t", meta("0;url=" + other.url() + "/1")}});
    EXPECT_EQ(rows(all), one);
    const std::vector<FakeSite::Entry> log = other.take_log();
    ASSERT_EQ(log.size(), 1U);
    EXPECT_EQ(log[0].request.header("X-Key"), "");
}

TEST_F(MetaRefresh, ToAPageOfTheLatestSearchMakesSearchesTakeTurns) {
    settings.cache = "off";
    for (const std::string target : {"/results", "/results?view=2"}) {
        restart();
        site.answer_with(
            [target, latest = std::string()](const ServerRequest& request) mutable -> ServerResponse {
                if (request.path() != "/t") return {table(latest)};
                latest = value_of(request.fields(), "n");
                return {meta((target == "/results" ? "0;url=" : "1;url=") + target)};
            });
        EXPECT_EQ(sorted(rows(all + " WHERE n IN (1, 2)")), (std::vector<Row>{{Value(1)}, {Value(2)}}))
            << target;
    }
}

TEST_F(MetaRefresh, LeadsToTheLoginThroughItAndToTheForm) {
    site.answer_with([session = 0, uses = 0](const ServerRequest& request) mutable -> ServerResponse {
        const std::string path = request.path();
        if (path == "/in") return {meta("0;url=/login")};
        if (path == "/login")
            return {request.method == "GET" ? "<form id=in method=post></form>" : meta("0;url=/enter")};
        if (path == "/enter")
            return {
                meta("600;url=/logout"), 200, "text/html", {{"Set-Cookie", fmt::format("s={}", ++session)}}};
        if (request.header("Cookie").empty() || (path == "/t" && ++uses == 2))
            return {meta("0;url=/in") + "You were logged out"};
        if (path == "/start") return {meta("0;url=/form")};
        return {path == "/form" ? "<form action=t></form>" : table(value_of(request.fields(), "n"))};
    });
    describe_table("form = {url = '${TESTBED_SITE}/start'}", "",
                   "login = {url = '${TESTBED_SITE}/in', select = '#in', fields = {}}");
    EXPECT_EQ(rows(all + " WHERE n = 1"), one);
    EXPECT_THAT(sent(),
                testing::ElementsAre("/in", "/login", "/login", "/enter", "/start", "/form", "/t?n=1"));
    EXPECT_EQ(rows(all + " WHERE n = 2").size(), 1U);
    EXPECT_THAT(sent(), testing::Contains("/enter"));
}

}  // namespace
}  // namespace formsql
