// Tests of the loadable SQLite extension.

#include <sqlite3.h>

#include "tests/support/process.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scoped_variable.hpp"

namespace formsql {
namespace {

/// The fixture opens a plain SQLite connection, and loads the built extension into it.
class Extension : public Program {
protected:
    const ScopedVariable site_url{"TESTBED_SITE", site.url()};

    Extension() {
        sqlite3_enable_load_extension(host.handle(), 1);
        answer(fmt::format("SELECT load_extension('{}/lib/formsql')", FORMSQL_BUILD_DIR));
        open("'fetch=narrow'");
    }

    void open(const std::string& options) {
        answer(fmt::format("SELECT formsql_open('{}', '{}', {})", settings.sources, settings.cache, options));
    }

    std::vector<Row> answer(const std::string& statement) { return sorted(rows_from(host, statement)); }
    void agrees(const std::string& statement) {
        EXPECT_TRUE(oracle.accepts(statement, rows_from(host, statement)));
    }

    void fails(const std::string& statement, const std::vector<std::string>& words) {
        expect_error(ErrorKind::Local, words, [&] { answer(statement); });
    }

    Database host{folder.path() / "mine.db", "the host"};
};

TEST_F(Extension, StatementsGiveSqlitesAnswersAndShareTheCache) {
    agrees(kTrip);
    agrees("SELECT * FROM hotels h, flights f WHERE h.airport = f.dst AND f.org = 'BOS' AND f.stp = 2");
    agrees("SELECT * FROM hotels WHERE airport IN ('LAX', 'SFO') AND (stars = 5 OR name LIKE '%inn%')");
    agrees(
        "SELECT * FROM hotels WHERE (airport = 'LAX' AND stars = 2) OR (airport = 'LAX' AND stars < 3) OR "
        "(airport = 'PIT' AND stars = 4)");
    agrees(
        "SELECT flt FROM flights WHERE org = 'LAX' AND dst = 'DCA' AND (meal = 'LUNCH' COLLATE NOCASE OR "
        "meal = 'snack' COLLATE NOCASE)");
    agrees(
        "SELECT flt FROM flights WHERE org = 'LAX' AND dst = 'DCA' AND (meal = 'LUNCH' COLLATE NOCASE OR "
        "meal = 'snack')");
    agrees("SELECT name FROM hotels WHERE airport IN ('LAX', 'SFO') ORDER BY name COLLATE NOCASE");
    EXPECT_EQ(answer("SELECT formsql_requests()"), (std::vector<Row>{{std::ssize(sent())}}));
    now = system_time();
    EXPECT_EQ(ask(kTrip), 0);
}

TEST_F(Extension, ItJoinsTheUsersTablesAndLeavesNothingAmongThem) {
    host.script("CREATE TABLE mine(code TEXT); INSERT INTO mine VALUES ('BOS'), ('CLT')");
    EXPECT_EQ(answer("SELECT name FROM hotels JOIN mine ON airport = code"),
              sorted(oracle.rows("SELECT name FROM hotels WHERE airport IN ('BOS', 'CLT')")));
    EXPECT_EQ(answer("SELECT name FROM sqlite_schema UNION ALL SELECT name FROM sqlite_temp_schema"),
              std::vector<Row>{{"mine"}});
    host.script("CREATE VIEW planted AS SELECT * FROM hotels WHERE airport = 'LAX'");
    fails("SELECT * FROM planted", {"unsafe use"});
}

TEST_F(Extension, FailuresComeAsSqlitesErrors) {
    fails("SELECT * FROM hotels WHERE stars = 5", {"hotels", "airport"});
    fails("SELECT formsql_open('no such folder', 'memory')", {"no such folder"});
    expect_error(ErrorKind::Local, {"did you mean 'fetch'"}, [&] { open("'fech=auto'"); });
    EXPECT_THAT(sent(), testing::IsEmpty());
    site.answer_with([](const ServerRequest& /*request*/) { return ServerResponse{"", 404}; });
    fails(kTrip, {"flights", "status 404"});
    open("'offline'");
    fails(kTrip, {"offline"});
}

TEST_F(Extension, AStatementLeftHalfReadSharesItsRowsWithNoOther) {
    open("'refresh'");
    Database::Query half = host.query("SELECT * FROM hotels WHERE airport = 'BOS'");
    ASSERT_TRUE(half.step());
    const size_t pages = sent().size();
    agrees("SELECT * FROM hotels WHERE airport = 'BOS'");
    EXPECT_EQ(sent().size(), pages);
    EXPECT_TRUE(half.step());
}

TEST_F(Extension, AnInterruptStopsAFetch) {
    site.inject([&](const ServerRequest& /*request*/, ServerResponse& response) {
        response = {"", 429, "text/plain", {{"Retry-After", "100"}}};
        sqlite3_interrupt(host.handle());
    });
    fails(kTrip, {"interrupted"});
}

TEST_F(Program, TheExtensionDoesNotBundleSqlite) {
    EXPECT_EQ(shell("readelf --dynamic --dyn-syms --wide " FORMSQL_BUILD_DIR
                    "/lib/formsql.so | grep -o '[a-z]*sqlite3[a-z_]*' | sort -u"),
              0);
    EXPECT_EQ(out, "sqlite3_formsql_init\n");
}

}  // namespace
}  // namespace formsql
