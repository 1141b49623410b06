// Tests of the conditions that SQLite's planner reports wrongly to a virtual table, or not at all.

#include "tests/support/parts_site.hpp"

namespace formsql {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class Misreported : public WithParts {
protected:
    Misreported() {
        settings.cache = "off";
        attach_mine();
    }

    /// Expects SQLite's answer, and that it has rows.
    void finds_rows(const std::string& statement) {
        EXPECT_THAT(oracle.rows(statement), Not(IsEmpty())) << statement;
        ask(statement);
    }
};

TEST_F(Misreported, APatternInOnKeepsTheRowsThatTheJoinPreserves) {
    for (const std::string pattern : {"p.name LIKE '%nut'", "p.name GLOB 'Red*'", "like('%nut', p.name)"})
        finds_rows("SELECT p.id, q.id FROM parts p LEFT JOIN parts q ON q.id = p.id AND " + pattern);
    finds_rows(
        "SELECT id, n FROM (SELECT id, name AS title FROM parts) LEFT JOIN mine.codes ON title LIKE '%nut'");
    finds_rows(
        "SELECT id, n FROM (SELECT id, name LIKE '%nut' AS fits FROM parts) LEFT JOIN mine.codes ON fits");
}

TEST_F(Misreported, APatternInOnStillReachesTheFormOfTheJoinedTable) {
    finds_rows("SELECT id FROM (SELECT 'nut' AS w UNION SELECT 'nut') LEFT JOIN parts ON name LIKE '%' || w");
    EXPECT_THAT(sent(), ElementsAre("/parts?name=nut"));
}

TEST_F(Misreported, OnlyALiteralNumberIsTurnedIntoText) {
    finds_rows("SELECT id FROM (SELECT * FROM parts) WHERE code = 7");
    EXPECT_THAT(sent(), ElementsAre("/parts?code=7"));
    finds_rows("SELECT id FROM (SELECT * FROM parts) WHERE code = CAST(7 AS INTEGER)");
    finds_rows("SELECT id, CAST(7 AS REAL) AS seven FROM parts WHERE code = seven");
    finds_rows(
        "WITH c AS (VALUES ('BOS')) SELECT id FROM parts WHERE airport IN c AND code < CAST(1000 AS INT)");
}

TEST_F(Misreported, ARowValueKeepsTheCollationAndTheAffinityOfItsSubquery) {
    finds_rows("SELECT id FROM parts WHERE (airport, weight) IN (SELECT 'bos' COLLATE NOCASE, 7)");
    finds_rows("SELECT id FROM parts WHERE (code, 1) IN (SELECT n, 1 FROM mine.codes)");
    finds_rows("SELECT id FROM parts WHERE (airport, 1) >= (SELECT 'lax' COLLATE NOCASE, 1)");
    finds_rows(
        "SELECT id FROM hotels WHERE (airport, stars) IN (SELECT upper(a), CAST(3 AS INT) FROM mine.codes)");
}

TEST_F(Misreported, ARowValueBindsFromAnUntypedColumnWhileItHoldsTexts) {
    const std::string statement =
        "SELECT id FROM parts WHERE (code, 1) IN (SELECT u, 1 FROM mine.codes WHERE n = ";
    finds_rows(statement + "1000)");
    EXPECT_THAT(sent(), ElementsAre("/parts?code=abc"));
    refused(statement + "7)", ErrorKind::Usage, {"code", "CAST"});
}

TEST_F(Misreported, ARowValueKeepsItsAffinityInAStatementThatIsNotParsed) {
    finds_rows(
        "WITH c AS (VALUES ('BOS'), ('LAX')) SELECT id FROM parts WHERE airport IN c AND code = 7 AND (code, "
        "1) IN (SELECT CAST(7 AS REAL), 1)");
}

TEST_F(Misreported, AnEqualityOfRowsKeepsItsCollationUnderAnOr) {
    finds_rows("SELECT id FROM mine.codes LEFT JOIN parts ON code = '12' OR (SELECT a, 1) = (code, 1)");
}

TEST_F(Misreported, AnOrKeepsTheCollationOfAColumn) {
    finds_rows("SELECT id FROM mine.codes CROSS JOIN parts ON a = airport OR b = airport");
    finds_rows(
        "SELECT id FROM (SELECT id, code COLLATE NOCASE AS loose, code FROM parts) WHERE code = '7' OR loose "
        "= 'abc'");
    finds_rows("SELECT id FROM mine.codes JOIN hotels ON airport = a OR airport = b");
    refused("SELECT id FROM mine.codes JOIN hotels ON a = airport OR b = airport", ErrorKind::Usage,
            {"airport", "collation"});
}

TEST_F(Misreported, ACollationElsewhereDoesNotStopAnInFromBinding) {
    finds_rows(
        "SELECT id FROM hotels WHERE airport IN (SELECT airport FROM parts WHERE code IN (SELECT 'ABC' "
        "COLLATE NOCASE))");
}

TEST_F(Misreported, ACollationOnAJoinedColumnHoldsInEveryJoinOrder) {
    const std::string pairs = "SELECT count(*) FROM parts p CROSS JOIN parts q ON p.code = q.code WHERE ";
    EXPECT_EQ(rows(pairs + "q.code COLLATE NOCASE = 'ABC'"), std::vector<Row>{{3 * 4 * 4}});
    finds_rows("SELECT id FROM parts CROSS JOIN mine.codes ON airport = a WHERE a = 'lax'");
    finds_rows(
        "SELECT f.flt, g.flt FROM flights f JOIN flights g USING (org, dst, meal) WHERE NOT (f.org <> 'LAX' "
        "AND 'PIT' != f.org) AND f.dst = 'LAX' AND g.meal COLLATE NOCASE = 'Lunch' AND f.stp LIKE '1'");
}

TEST_F(Misreported, RtrimHoldsInAnAutomaticIndex) {
    EXPECT_EQ(
        rows("WITH c AS MATERIALIZED (SELECT code FROM parts) SELECT count(*) FROM c p JOIN c q ON p.code || "
             "'     ' = q.code COLLATE RTRIM WHERE p.code >= 'abc' AND p.code < 'abd'"),
        std::vector<Row>{{8 * 8}});
}

TEST_F(Misreported, AFalseTermDoesNotUnbindAForm) {
    for (const std::string never : {"id IN ()", "0"})
        finds_rows(
            "WITH c AS (SELECT * FROM hotels) SELECT id FROM c WHERE airport = 'LAX' UNION ALL SELECT id "
            "FROM c WHERE airport = 'BOS' AND " +
            never);
    EXPECT_THAT(sent(), testing::Each(Not(HasSubstr("BOS"))));
}

TEST_F(Misreported, AnotherSpellingOfASourceDoesNotShareTheConditionsOfTheFirst) {
    for (const std::string name : {"temp.parts", "parts()"})
        ask("SELECT id FROM parts WHERE weight = 1 UNION ALL SELECT id FROM " + name,
            "SELECT id FROM parts WHERE weight = 1 UNION ALL SELECT id FROM parts");
}

TEST_F(Misreported, AConditionOnAHiddenColumnIsServedWhereSqliteCanPassItOn) {
    ask("WITH c AS (SELECT * FROM finds) SELECT x.id FROM c x JOIN c y USING (id) WHERE x.word = 'nut'",
        "SELECT id FROM finds WHERE word = 'nut'");
    finds_rows("SELECT word, count(*) FROM finds GROUP BY word HAVING word = 'nut'");
    finds_rows(
        "SELECT * FROM (SELECT id, word AS w, rank() OVER (PARTITION BY word) FROM finds) WHERE w = 'red'");
}

TEST_F(Misreported, AConditionOnAHiddenColumnThatReachesNoScanIsRefused) {
    for (const char* statement :
         {"SELECT * FROM (SELECT *, rank() OVER () FROM finds) WHERE word = 'nut'",
          "SELECT id FROM finds GROUP BY id HAVING max(word) = 'nut'",
          "SELECT id FROM finds WHERE EXISTS (SELECT 1 FROM mine.codes WHERE b = word)",
          "SELECT 1 WHERE 'nut' IN (SELECT word FROM finds)",
          "SELECT * FROM (SELECT 1 AS i, 'a' AS w UNION SELECT id, word FROM finds) WHERE w = 'nut'",
          "WITH b AS (SELECT * FROM a), a(i, w) AS (SELECT id, word FROM finds LIMIT 9) SELECT 1 FROM b "
          "WHERE w = 'x'",
          "SELECT id FROM (SELECT * FROM finds LIMIT 9) JOIN (SELECT 'nut' AS word) USING (word)",
          "SELECT id, word AS w FROM finds WHERE length(w)", "SELECT sum(word = 'nut') FROM finds",
          "SELECT CASE word WHEN 'nut' THEN 1 END FROM finds",
          "WITH c AS (VALUES ('nut')) SELECT id FROM finds WHERE +word IN c"})
        refused(statement, ErrorKind::Usage, {"finds", "word", "only = and IN"});
    EXPECT_THAT(sent(), IsEmpty());
}

TEST_F(Misreported, AHiddenColumnThatNoConditionReadsIsNull) {
    for (const char* statement :
         {"SELECT DISTINCT w FROM (SELECT word AS w, id FROM finds) WHERE id > 0 ORDER BY w",
          "SELECT DISTINCT b.word FROM finds a JOIN finds b USING (id) WHERE a.word = 'nut'",
          "SELECT DISTINCT word FROM finds WHERE EXISTS (SELECT * FROM (SELECT 1 AS word) WHERE word = 1)",
          "SELECT NULL WHERE EXISTS (SELECT * FROM finds)"})
        EXPECT_EQ(rows(statement), std::vector<Row>{{Value()}}) << statement;
}

TEST_F(Misreported, ALongChainOfWithTablesIsRefusedBeforeItFillsTheStack) {
    std::string tables = "WITH ";
    constexpr int kLength = 5000;
    for (int i = 0; i < kLength; ++i) tables += fmt::format("t{} AS (SELECT * FROM t{}), ", i, i + 1);
    refused(fmt::format("{} t{} AS (SELECT * FROM parts) SELECT * FROM t0", tables, kLength),
            ErrorKind::Usage, {"nest too deep"});
}

}  // namespace
}  // namespace formsql
