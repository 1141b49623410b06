// These tests show that the oracle rejects wrong answers, and accepts every answer that SQL allows.

#include "tests/support/oracle.hpp"

#include <algorithm>

#include "tests/support/expect.hpp"

namespace formsql {
namespace {

class OracleVerdicts : public testing::Test {
protected:
    using Answers = std::vector<std::string>;

    OracleVerdicts() {
        oracle.rows("CREATE TABLE t(name TEXT, rank INTEGER)");
        oracle.rows("INSERT INTO t VALUES ('d', 1), ('b', 2), ('c', 2), ('a', 3)");
    }

    std::string rejection(const std::string& statement, const std::vector<Row>& answer) {
        const testing::AssertionResult verdict = oracle.accepts(statement, answer);
        return verdict ? "accepted" : verdict.message();
    }

    /// Tries every list of up to four names, and returns those accepted. "db" stands for the rows d and b.
    Answers accepted(const std::string& statement) {
        Answers candidates{""};
        for (size_t i = 0; candidates[i].size() < 4; ++i) {
            for (const char name : {'a', 'b', 'c', 'd'}) candidates.push_back(candidates[i] + name);
        }
        std::erase_if(candidates, [&](const std::string& names) {
            std::vector<Row> answer;
            for (const char name : names) answer.push_back({std::string(1, name)});
            return !oracle.accepts(statement, answer);
        });
        return candidates;
    }

    Oracle oracle;
};

TEST_F(OracleVerdicts, StorageClassesDiffer) {
    EXPECT_TRUE(oracle.accepts("SELECT 1, 1.0, '1', NULL", {{1, 1.0, "1", {}}}));
    EXPECT_THAT(rejection("SELECT 1", {{1.0}}), HasSubstr("Row 1, (real 1), is not SQLite's"));
    EXPECT_THAT(rejection("SELECT 1.0", {{1}}), HasSubstr("Row 1, (1), is not SQLite's"));
    EXPECT_THAT(rejection("SELECT 1", {{"1"}}), HasSubstr("is not SQLite's"));
    EXPECT_THAT(rejection("SELECT NULL", {{"NULL"}}), HasSubstr("is not SQLite's"));
    EXPECT_THAT(rejection("SELECT 0.1 + 0.2", {{0.3}}), HasSubstr("is not SQLite's"));
}

TEST_F(OracleVerdicts, EveryRowAndColumnCounts) {
    const std::string ranks = "SELECT rank FROM t";
    EXPECT_TRUE(oracle.accepts(ranks, {{2}, {3}, {1}, {2}}));
    EXPECT_THAT(rejection(ranks, {{1}, {2}, {3}}), HasSubstr("has 3 rows, and SQLite's has 4"));
    EXPECT_THAT(rejection(ranks, {{1}, {2}, {3}, {3}}),
                HasSubstr("Row 4, (3), is not SQLite's, or comes too"));
    EXPECT_THAT(rejection("SELECT 1 WHERE 0", {{1}}), HasSubstr("has 1 row, and SQLite's has 0"));
    EXPECT_THAT(rejection("SELECT 1, 2", {{1}}), HasSubstr("is not SQLite's"));
}

TEST_F(OracleVerdicts, OnlyRowsThatTieMayChangePlaces) {
    EXPECT_EQ(accepted("SELECT name FROM t ORDER BY rank"), (Answers{"dbca", "dcba"}));
    EXPECT_EQ(accepted("SELECT name FROM t ORDER BY rank DESC, name; -- done"), Answers{"abcd"});
    EXPECT_EQ(accepted("SELECT name FROM t ORDER BY rank < 3, name = 'b'"), (Answers{"acdb", "adcb"}));
    EXPECT_EQ(accepted("SELECT name FROM t WHERE rank = 2 UNION ALL SELECT 'b' ORDER BY 1"), Answers{"bbc"});
    EXPECT_THAT(rejection("SELECT name FROM t ORDER BY rank", {{"d"}, {"b"}, {"a"}, {"c"}}),
                HasSubstr("Row 3, ('a'), is out of order"));
}

TEST_F(OracleVerdicts, ValuesThatSortAsEqualTie) {
    const std::string letters = "SELECT * FROM (VALUES ('a'), ('A'), ('B')) ORDER BY 1 COLLATE NOCASE";
    EXPECT_TRUE(oracle.accepts(letters, {{"a"}, {"A"}, {"B"}}));
    EXPECT_TRUE(oracle.accepts(letters, {{"A"}, {"a"}, {"B"}}));
    EXPECT_THAT(rejection(letters, {{"A"}, {"B"}, {"a"}}), HasSubstr("out of order"));
    const std::string ones = "SELECT * FROM (VALUES (1), (1.0)) ORDER BY 1";
    EXPECT_TRUE(oracle.accepts(ones, {{1}, {1.0}}));
    EXPECT_TRUE(oracle.accepts(ones, {{1.0}, {1}}));
    EXPECT_THAT(rejection(ones, {{1}, {1}}), HasSubstr("comes too often"));
}

TEST_F(OracleVerdicts, AnOrderByBelowTheTopLevelPromisesNoOrder) {
    for (const char* statement :
         {"SELECT name FROM (SELECT * FROM t ORDER BY rank LIMIT 3)",
          "SELECT max(name) OVER (ORDER BY rank ROWS 0 PRECEDING) FROM t WHERE rank < 3",
          "SELECT name AS \"order\" FROM t WHERE name NOT IN ('a', 'ORDER BY')"})
        EXPECT_EQ(accepted(statement), (Answers{"bcd", "bdc", "cbd", "cdb", "dbc", "dcb"})) << statement;
}

TEST_F(OracleVerdicts, ALimitMayKeepAnyOfTheRowsThatTie) {
    EXPECT_EQ(accepted("SELECT name FROM t ORDER BY rank LIMIT 2"), (Answers{"db", "dc"}));
    EXPECT_EQ(accepted("SELECT name FROM t ORDER BY rank LIMIT 5 OFFSET 1 + 1"), (Answers{"ba", "ca"}));
    EXPECT_EQ(accepted("SELECT name FROM t ORDER BY rank LIMIT 1, max(1, 2)"), (Answers{"bc", "cb"}));
    EXPECT_EQ(accepted("SELECT name FROM t ORDER BY rank LIMIT 2 OFFSET -1"), (Answers{"db", "dc"}));
    EXPECT_EQ(accepted("SELECT name FROM t ORDER BY rank LIMIT 1 OFFSET 9"), Answers{""});
    EXPECT_EQ(accepted("SELECT name FROM t WHERE rank > 1 LIMIT 2 OFFSET 1"),
              (Answers{"ab", "ac", "ba", "bc", "ca", "cb"}));
}

}  // namespace
}  // namespace formsql
