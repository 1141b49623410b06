// Tests of Session: caching across statements, joins, explain, parameters and attached files.

#include "mediator/attach/csv_table.hpp"
#include "tests/support/end_to_end.hpp"

namespace formsql {
namespace {

using Sessions = EndToEnd;
using Rows = std::vector<Row>;

TEST_F(Sessions, ThePapersSecondExampleLeavesThreeViews) {
    site.answer_with([](const ServerRequest& request) {
        return ServerResponse{
            fmt::format("name,age,title\nKim,{},manager", value_of(request.fields(), "age"))};
    });
    describe("employee", R"(request.url = '${TESTBED_SITE}/'
        results.format = 'csv'
        column = [{name = 'name'}, {name = 'age', type = 'integer', op = {'=' = 'age'}}, {name = 'title', op = {'=' = 'title'}}])");
    EXPECT_EQ(rows("SELECT sum(age) FROM employee WHERE 20 <= age <= 22 AND title = 'manager'"), Rows{{63}});
    std::vector<std::string> views;
    for (const ListedView& view : cache().list()) views.push_back(view.condition);
    EXPECT_THAT(views, testing::UnorderedElementsAre("age = 20 AND title = 'manager'",
                                                     "age = 21 AND title = 'manager'",
                                                     "age = 22 AND title = 'manager'"));
}

TEST_F(Sessions, TheCacheSurvivesARestartButNotAChangedDescription) {
    const std::string statement = "SELECT name FROM hotels WHERE airport = 'LAX'";
    const int64_t pages = ask(statement);
    edit("hotels", "rate = \"unlimited\"", "rate = '100/s'");
    EXPECT_EQ(ask(statement), 0);
    edit("hotels", "select = \"h3\"", "select = 'abbr'");
    EXPECT_EQ(ask(statement, "SELECT airport FROM hotels WHERE airport = 'LAX'"), pages);
}

TEST_F(Sessions, CoverageIsTheShareOfRowsThatWereCached) {
    ask("SELECT * FROM weather WHERE airport = 'LAX' AND day <= '2025-01-10'");
    EXPECT_EQ(stats.cache_stats.coverage(), 0);
    ask("SELECT * FROM weather WHERE airport = 'LAX' AND day <= '2025-02-09'");
    EXPECT_EQ(stats.cache_stats.coverage(), 0.25);
}

TEST_F(Sessions, NothingIsAskedTwiceInAStatementEvenWithNoCache) {
    settings.cache = "off";
    const std::string one = "SELECT id FROM hotels WHERE airport = 'LAX'";
    const int64_t pages = ask(one);
    EXPECT_EQ(ask(one + " UNION ALL " + one +
                  " AND stars > 2 UNION ALL SELECT h.id FROM hotels g JOIN hotels h USING (airport, id) "
                  "WHERE g.airport = 'LAX'"),
              pages);
}

TEST_F(Sessions, TheBindingsOfAJoinAndIndependentSourcesGoSideBySide) {
    site.hold_until_at_once(5);
    site.set_latency(Duration(100));  // This gives a sixth request the time to show.
    ask("SELECT count(*) FROM (VALUES ('A'), ('B'), ('C'), ('D'), ('E')) JOIN hotels ON airport = column1 "
        "UNION ALL SELECT count(*) FROM weather WHERE airport = 'Z'");
    EXPECT_EQ(site.max_at_once(), 5U) << "four for hotels, and one for weather";
}

TEST_F(Sessions, ExplainShowsThePlanAndSendsNothing) {
    ask("SELECT * FROM weather WHERE airport = 'LAX' AND day <= '2025-01-31'");
    sent();
    const std::string plan = explain(
        "SELECT * FROM weather w JOIN hotels h ON h.airport = w.sky WHERE w.airport = 'LAX' AND day < "
        "'2025-02-10' AND rain > 1");
    for (const char* words : {"station=LAX & to=2025-02-09", "rain > 1", "contained", "(31 rows)",
                              "day BETWEEN '2025-02-01' AND '2025-02-09'", "takes airport", "at least 1"}) {
        EXPECT_THAT(plan, HasSubstr(words));
    }
    EXPECT_THAT(sent(), testing::IsEmpty());
}

TEST_F(Sessions, ParametersBindAForm) {
    statement_options.parameters = {{2, "LAX"}, {{"most", 4}}};
    ask("SELECT * FROM hotels WHERE 1 < ? < stars AND NOT airport <> ? AND stars <= :most",
        "SELECT * FROM hotels WHERE stars IN (3, 4) AND airport = 'LAX'");
}

TEST_F(Sessions, DeepAndLongStatementsAreRefusedOrAnswered) {
    refused("SELECT " + std::string(100'000, '(') + "1" + std::string(100'000, ')'), ErrorKind::Usage,
            {"100 deep"});
    std::string negations;
    std::string equalities;
    for (int i = 0; i < 50'000; ++i) {
        negations += "NOT ";
        equalities += " = 1";
    }
    refused("SELECT " + negations + "1", ErrorKind::Usage, {"stack overflow"});
    refused("SELECT 1" + equalities, ErrorKind::Usage, {"too large"});
    std::string clauses;
    for (int i = 0; i < 60; ++i)
        clauses += fmt::format(" AND (stars <> {0} OR price <> {0}0 OR id <> {0})", i);
    ask("SELECT * FROM hotels WHERE airport = 'LAX'" + clauses);
}

TEST_F(Sessions, LocalFilesBindAForm) {
    session().attach("trips", file("trips.csv", "who;code\nAda;LAX\nBo;YUL\n"));
    Database(folder.path() / "my file.db", "")
        .script("CREATE TABLE hotels(code); INSERT INTO hotels VALUES ('LAX'), ('YUL')");
    session().attach("mine", folder.path() / "my file.db");
    const std::string meaning = "SELECT id FROM hotels WHERE airport IN ('LAX', 'YUL')";
    ask("SELECT id FROM hotels JOIN trips ON airport = code", meaning);
    ask("SELECT id FROM hotels h JOIN mine.hotels m ON h.airport = m.code", meaning);
    expect_error(ErrorKind::Usage, {"name of a source"},
                 [&] { session().attach("Hotels", folder.path() / "trips.csv"); });
    expect_error(ErrorKind::Usage, {"bad.csv", "line 4"},
                 [&] { session().attach("bad", file("bad.csv", "a,b\n1,2\n1,2\n1,2,3")); });
}

TEST(AttachedCsv, KeepsWhatIsNotAPlainNumberAsText) {
    const CsvTable table =
        read_csv_table("Report;;;\n;;;\nzip;n;x;n;\n01234;1;1,5;;\n99;-2;3;12345678901234567890;\n");
    EXPECT_THAT(table.names, testing::ElementsAre("zip", "n", "x", "n_2"));
    EXPECT_THAT(table.types, testing::ElementsAre(Type::Text, Type::Integer, Type::Real, Type::Text));
    EXPECT_EQ(table.rows, (Rows{{"01234", 1, 1.5, {}}, {"99", -2, 3, "12345678901234567890"}}));
}

TEST(AttachedCsv, ReadsGroupedAndMissingNumbersAndWarnsOfGuesses) {
    EXPECT_EQ(read_csv_table("a,b\n5,NA\n\"1,200\",2.5").rows, (Rows{{5, {}}, {1200, 2.5}}));
    EXPECT_EQ(read_csv_table("a;b\n1.500;1.5\n2,5;2").rows, (Rows{{1500, 1.5}, {2.5, 2}}));
    EXPECT_THAT(read_csv_table("Prices,\na,b\n1,x\n2,y\n3,z\nten,z").warnings,
                testing::ElementsAre(HasSubstr("'Prices'"), HasSubstr("'ten'")));
    EXPECT_EQ(read_csv_table("id,\n1,2").rows.size(), 1U);
}

TEST_F(Sessions, ABrokenDescriptionAffectsNoOther) {
    describe("broken", "[request");
    ask("SELECT * FROM hotels WHERE airport = 'ZZZ'");
    refused("SELECT * FROM broken", ErrorKind::Usage, {"broken.toml:1"});
}

TEST_F(Sessions, AValueOutsideItsDomainIsReported) {
    edit("flights", "\"snack\", ", "");
    ask("SELECT * FROM flights WHERE org = 'LAX' AND dst = 'DCA'");
    EXPECT_THAT(warnings, HasSubstr("meal has the value 'snack', which is not in its domain"));
}

}  // namespace
}  // namespace formsql
