// Tests of the loadable SQLite extension.

#include <sqlite3.h>

#include "tests/support/parts_site.hpp"
#include "tests/support/process.hpp"
#include "tests/support/random_sql.hpp"
#include "tests/support/scoped_variable.hpp"
#include "tests/support/tickets_fixture.hpp"

namespace formsql {
namespace {

/// The fixture opens a plain SQLite connection, and loads the built extension into it.
class Extension : public WithParts {
protected:
    const ScopedVariable site_url{"TESTBED_SITE", site.url()};

    Extension() { load(); }

    void load() {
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

    void attach_mine_to_host() { host.script("ATTACH " + enclosed(mine_path, '\'') + " AS mine"); }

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

TEST_F(Extension, BooleansAndTimestampsReachTheForm) {
    describe("tickets", std::string(kTicketsDescription));
    oracle.load(tickets());
    open("'fetch=narrow'");
    agrees("SELECT * FROM tickets WHERE done = TRUE AND changed >= '2024-10-30'");
    EXPECT_THAT(sent(), testing::Each(HasSubstr("after=1730246399&done=true")));
    agrees("SELECT * FROM tickets WHERE NOT done AND opened < '2024-10-27T00:00' AND changed > 2024");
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

TEST_F(Extension, RandomStatementsGiveSqlitesAnswersOrAreRefused) {
    SCOPED_TRACE(fmt::format("SEED={}", test_seed()));
    constexpr int kStatements = 600;
    switch_off_faulty_optimisations(host);
    attach_mine_to_host();
    Random random(test_seed());
    int refusals = 0;
    for (int i = 0; i < kStatements && !HasFailure(); ++i) {
        const std::string statement = random_case(random, oracle).statement;
        try {
            agrees(statement);
        } catch (const Error& error) {
            ++refusals;
            EXPECT_THAT(error.what(), testing::ContainsRegex("without a value|only = and IN|a row value"))
                << statement;
        }
    }
    RecordProperty("refusals", refusals);
    // Most refusals are of values that stand under a NOT, which SQLite does not pass on.
    EXPECT_LT(refusals, kStatements * 2 / 5);
}

TEST_F(Extension, APatternInOnKeepsTheRowsThatTheJoinPreserves) {
    agrees("SELECT p.id, q.id FROM parts p LEFT JOIN parts q ON q.id = p.id AND p.name LIKE '%nut'");
    open("'refresh', 'fetch=narrow'");
    sent();
    agrees("SELECT id FROM (SELECT 1) LEFT JOIN parts ON name LIKE '%nut'");
    EXPECT_THAT(sent(), testing::ElementsAre("/parts?name=nut"));
}

TEST_F(Extension, ACastNumberIsNotALiteral) {
    agrees("SELECT id FROM parts WHERE code = 7");
    EXPECT_THAT(sent(), testing::ElementsAre("/parts?code=7"));
    agrees("SELECT id FROM parts WHERE code = CAST(7 AS INTEGER)");
    agrees("SELECT id FROM parts WHERE code < CAST(1000 AS INTEGER)");
}

TEST_F(Extension, AnOrKeepsTheCollationThatTheHostsTableDeclares) {
    attach_mine_to_host();
    agrees("SELECT id FROM mine.codes CROSS JOIN parts ON a = airport OR b = airport");
    agrees("SELECT id FROM mine.codes JOIN hotels ON airport = a OR airport = b");
    fails("SELECT id FROM mine.codes JOIN hotels ON a = airport OR b = airport", {"airport", "collation"});
}

TEST_F(Extension, ARowValueThatSqliteWouldMiscompareIsRefused) {
    const std::string condition = "(airport, weight) IN (SELECT 'bos' COLLATE NOCASE, 7)";
    fails("SELECT id FROM parts WHERE " + condition, {"a row value", "+("});
    agrees("SELECT id FROM parts WHERE +(" + condition + ")");
    fails("SELECT id FROM parts WHERE (code, 1) IN (SELECT CAST(7 AS INTEGER), 1)", {"code", "CAST"});
    attach_mine_to_host();
    agrees("SELECT id FROM parts WHERE (code, 1) IN (SELECT u, 1 FROM mine.codes WHERE n = 1000)");
}

TEST_F(Extension, AConditionOnAHiddenColumnIsServedOrRefusedInEveryKindOfStatement) {
    host.script(
        "CREATE TEMP VIEW renamed(i, w) AS SELECT id, word FROM finds; CREATE TABLE kept AS SELECT 1 AS id;"
        "CREATE TABLE log(n); CREATE TEMP TRIGGER copy AFTER INSERT ON log BEGIN SELECT 1;"
        " INSERT INTO kept SELECT id FROM finds WHERE word || '' = 'nut'; END");
    const std::vector<Row> nuts = sorted(oracle.rows("SELECT id FROM finds WHERE word = 'nut'"));
    EXPECT_EQ(answer("SELECT i FROM renamed WHERE w = 'nut'"), nuts);
    for (const char* statement :
         {"SELECT id FROM finds WHERE NOT word <> 'nut'", "SELECT i FROM renamed WHERE upper(w) = 'NUT'",
          "SELECT id FROM finds WHERE word = 'nut' OR id = 1", "INSERT INTO log VALUES (1)",
          "INSERT INTO kept SELECT id FROM (SELECT * FROM finds LIMIT 99) WHERE word = 'nut'",
          "DELETE FROM kept WHERE (SELECT count(*) FROM finds WHERE +word = 'nut') RETURNING 1"}) {
        SCOPED_TRACE(statement);
        fails(statement, {"finds", "word", "only = and IN"});
    }
}

TEST_F(Extension, AHiddenColumnThatNoConditionReadsIsNull) {
    EXPECT_EQ(answer("SELECT DISTINCT word FROM finds"), std::vector<Row>{{Value()}});
    EXPECT_EQ(
        answer("SELECT DISTINCT a.word, b.word FROM finds a JOIN finds b USING (id) WHERE a.word = 'nut'"),
        (std::vector<Row>{{"nut", Value()}}));
    Database::Query half = host.query("SELECT * FROM (SELECT * FROM finds) WHERE word = 'nut'");
    ASSERT_TRUE(half.step());
    EXPECT_EQ(answer("SELECT DISTINCT word FROM finds"), std::vector<Row>{{Value()}});
}

TEST_F(Extension, APatternReachesTheFormOnlyIfItsFunctionIsSqlitesOwn) {
    open("'refresh', 'fetch=narrow'");
    const std::string count = "SELECT count(*) FROM parts WHERE name ";
    host.script("PRAGMA case_sensitive_like = ON");
    EXPECT_EQ(answer(count + "LIKE '%Bolt'"), oracle.rows(count + "GLOB '*Bolt'"));
    EXPECT_THAT(sent(), testing::ElementsAre("/parts?name=bolt"));
    for (const std::string name : {"like", "glob"}) {
        const auto always = [](sqlite3_context* context, int, sqlite3_value**) {
            sqlite3_result_int(context, 1);
        };
        sqlite3_create_function(host.handle(), name.c_str(), 2, SQLITE_UTF8, nullptr, always, nullptr,
                                nullptr);
        EXPECT_EQ(answer(count + name + " 'nothing'"), oracle.rows("SELECT count(*) FROM parts")) << name;
    }
}

TEST_F(Extension, AHostInUtf16OrdersTextsByItsOwnBytes) {
    host = Database(":memory:", "the host");
    host.script("PRAGMA encoding = 'UTF-16le'; CREATE TABLE own(code TEXT)");
    load();
    host.script("INSERT INTO own SELECT code FROM parts");
    for (const std::string condition : {"code >= '\u0101'", "code < 'B'", "code = '\u00C4'"})
        EXPECT_EQ(answer("SELECT code FROM parts WHERE " + condition),
                  answer("SELECT * FROM own WHERE " + condition));
    sent();
    agrees("SELECT * FROM weather WHERE airport = 'BOS' AND day < '2025-01-09'");
    EXPECT_EQ(sent().size(), 1U);
}

TEST_F(Program, TheExtensionDoesNotBundleSqlite) {
    EXPECT_EQ(shell("readelf --dynamic --dyn-syms --wide " FORMSQL_BUILD_DIR
                    "/lib/formsql.so | grep -o '[a-z]*sqlite3[a-z_]*' | sort -u"),
              0);
    EXPECT_EQ(out, "sqlite3_formsql_init\n");
}

}  // namespace
}  // namespace formsql
