// Tests of the built programs, run from a shell.

#include "tests/support/program.hpp"

namespace formsql {
namespace {

TEST_F(Program, RowsGoToStandardOutputAndItStopsAtTheFirstError) {
    EXPECT_EQ(
        shell(
            R"(printf 'SELECT 1 AS a;\r\nSELECT abs(-9223372036854775807 - column1) FROM (VALUES (0), (1));\nSELECT 3' | formsql query)"),
        2);
    EXPECT_EQ(out, "a\n1\n");
    EXPECT_THAT(err, HasSubstr("line 2, column 1: integer overflow"));
}

TEST_F(Program, ExitCodesSayWhoseFaultItIs) {
    EXPECT_EQ(shell("formsql query --cache script 'SELECT 1'"), 1);
    EXPECT_EQ(shell("formsql query 'SELECT 1' >/dev/full"), 1);
    EXPECT_EQ(shell("formsql query --ofline 'SELECT 1'"), 2);
    EXPECT_THAT(err, HasSubstr("did you mean '--offline'"));
    EXPECT_EQ(shell(R"(formsql query --offline "$TRIP")"), 3);
    EXPECT_EQ(shell(R"(formsql query --offline --partial "$TRIP")"), 4);
    EXPECT_THAT(err, HasSubstr("may be incomplete"));
    EXPECT_EQ(shell("formsql --version && formsql cache invalidate --help"), 0);
    EXPECT_THAT(out, testing::AllOf(HasSubstr("formsql 0."), HasSubstr("--where")));
}

TEST_F(Program, TheCacheCanBeLookedAtAndEmptied) {
    EXPECT_EQ(
        shell(
            R"(set -e; formsql query --stats stats "$TRIP; $TRIP" >/dev/null; tail -1 stats; formsql cache list; formsql cache verify
                       formsql cache invalidate flights --where "org = 'BOS'"; formsql cache clear; formsql cache stats --format jsonl)"),
        0)
        << err;
    for (const char* words : {R"({"requests": 0, )", R"("exact": 1)", "flights,org = 'LAX' AND dst = 'DCA'",
                              "ok: 1 view", R"("views": 0)"})
        EXPECT_THAT(out, HasSubstr(words));
    EXPECT_EQ(err, "removed 0 views\nremoved 1 view\n");
}

TEST_F(Program, CtrlCStopsItAndNothingIsClaimed) {
    site.inject([&](const ServerRequest& /*request*/, ServerResponse& response) {
        response = {"", 429, "text/plain", {{"Retry-After", "100"}}};
        file("asked", "");
    });
    EXPECT_EQ(
        shell(R"(formsql query "$TRIP" & until [ -e asked ]; do sleep 0.02; done; kill -INT $!; wait $!)"),
        130);
    EXPECT_THAT(err, HasSubstr("interrupted"));
    EXPECT_EQ(cache().totals().views, 0);
}

TEST_F(Program, KillsAndOtherProcessesLeaveTheCacheSound) {
    EXPECT_EQ(shell(R"(formsql-testbed generate --count 60 >set.sql
        run() { exec formsql query --file set.sql --fetch narrow --cache-size 8KB; }
        for i in 1 2 3 4 5 6; do run >/dev/null & sleep 0.1$i; kill -9 $!; wait $!; done
        for i in 1 2 3 4 5 6 7 8; do (run) | sort | md5sum >sum$i & done; wait
        formsql query --file set.sql --cache off | sort | md5sum | sort -u - sum? | wc -l; formsql cache verify)"),
              0)
        << err;
    EXPECT_THAT(out, testing::StartsWith("1\nok: "));
}

TEST_F(Program, AFullDiskIsAnErrorAndLosesNothingCommitted) {
    EXPECT_EQ(
        shell(
            R"(formsql query "$TRIP" >/dev/null; ulimit -f 100; formsql query 'SELECT count(*) FROM flights')"),
        1);
    EXPECT_THAT(err, HasSubstr("cache.db"));
    EXPECT_EQ(out, "");
    now = system_time();
    EXPECT_EQ(ask(kTrip), 0);
    ask("SELECT * FROM flights");
    EXPECT_THAT(cache().verify(), testing::IsEmpty());
}

TEST_F(Program, WatchPrintsChangesAndOutlivesAFailure) {
    site.answer_with([look = 0](const ServerRequest& /*request*/) mutable {
        return ++look == 2 ? ServerResponse{"", 404} : ServerResponse{look == 1 ? "n\n1\n2\n2" : "n\n2\n3"};
    });
    describe("t",
             "request = {url = '${TESTBED_SITE}/', rate = 'unlimited'}\nresults.format = 'csv'\ncolumn = "
             "[{name = 'n'}]");
    EXPECT_EQ(shell("formsql watch 'SELECT * FROM t' --every 30ms >seen & until grep -qs added,3 seen; do "
                    "sleep 0.02; done; kill $!; wait $! && cat seen"),
              0);
    EXPECT_EQ(out, "change,n\nadded,1\nadded,2\nadded,2\nremoved,1\nremoved,2\nadded,3\n");
    EXPECT_THAT(err, HasSubstr("status 404"));
}

TEST_F(Program, TraceShowsEachRequestOnStandardError) {
    EXPECT_EQ(shell(R"(formsql query --trace "$TRIP" 2>&1 >/dev/null | grep -c '^flights: GET .* -> 200, ')"),
              0);
    EXPECT_EQ(out, fmt::format("{}\n", sent().size()));
    EXPECT_EQ(shell("formsql check --trace weather"), 0) << out;
    EXPECT_THAT(err, HasSubstr("weather: GET "));
}

TEST_F(Program, CharsetSettlesHowAnAttachedFileIsRead) {
    file("f.csv", "town\n\xCE\xEC\xF1\xEA\n");
    EXPECT_EQ(shell("formsql query --attach f=f.csv --charset windows-1251 'SELECT * FROM f'"), 0);
    EXPECT_EQ(out + err, "town\n\u041E\u043C\u0441\u043A\n");
    EXPECT_EQ(shell("formsql query --attach f=f.csv --charset klingon 'SELECT * FROM f'"), 2);
}

TEST_F(Program, AProxyIsUsedAsCurlWouldUseIt) {
    FakeSite proxy;
    proxy.answer_with([](const ServerRequest& /*request*/) { return ServerResponse{"<p id=sorry>"}; });
    EXPECT_EQ(shell("no_proxy= NO_PROXY= http_proxy=" + proxy.url() + R"( formsql query "$TRIP")"), 0) << err;
    EXPECT_THAT(proxy.take_log().at(0).request.target, testing::StartsWith(site.url()));
    EXPECT_THAT(sent(), testing::IsEmpty());
}

TEST_F(Program, TheDemoTellsItsStory) {
    EXPECT_EQ(shell(FORMSQL_SOURCE_DIR "/examples/formsql-demo"), 0) << err;
    EXPECT_THAT(out, testing::ContainsRegex("disjoint; 2 requests.*exact; 0 requests.*containing; 0 "
                                            "requests.*contained; 1 request.*Grand Inn"));
}

TEST_F(Program, TheTestbedComparesPoliciesInATable) {
    EXPECT_EQ(shell("formsql-testbed run --policy lru,mru --count 30 --cache-size 2KB --format table"), 0)
        << err;
    EXPECT_THAT(out, testing::ContainsRegex("policy .*coverage.*\n.* lru .*\n.* mru "));
}

}  // namespace
}  // namespace formsql
