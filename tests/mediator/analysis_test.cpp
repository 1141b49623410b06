// These are unit tests of mediator/analysis: which rows of each source a statement can need.

#include "base/sqlite/database.hpp"
#include "capabilities/forms/sql_text.hpp"
#include "mediator/analysis/references.hpp"
#include "tests/support/expect.hpp"

namespace formsql {
namespace {

/// The sources are t(n INTEGER, s TEXT), u(n INTEGER, m INTEGER), and box(title, word), which hides `word`.
class Restrictions : public testing::Test {
protected:
    /// Returns the restriction of each reference to a source.
    std::vector<Restriction> restrictions(const std::string& statement) {
        const sql::Tokens tokens = sql::tokenise(statement);
        const std::optional<sql::Tree> tree = sql::parse_query(tokens);
        const SchemaFinder finder = [&](const std::string& name) -> const Schema* {
            for (const Schema& schema : schemas_) {
                if (equal_folded(schema.name(), name)) return &schema;
            }
            return nullptr;
        };
        const Analysis analysis =
            analyse(*tree.value().root, finder, Constants(database_.handle(), tokens, parameters));
        std::vector<Restriction> found;
        std::vector<std::string> texts;
        for (const Reference& reference : analysis.references) {
            found.push_back(reference.restriction);
            texts.push_back(reference.schema->name() + ": " + as_sql(reference));
        }
        summary_ = join(texts, "; ");
        return found;
    }

    /// Returns a text such as "t: n = 1; u: ~TRUE". A tilde marks a superset of what the conditions allow.
    std::string needed(const std::string& statement) {
        restrictions(statement);
        return summary_;
    }

    std::string where(const std::string& condition) {
        return needed("SELECT * FROM t WHERE " + condition).substr(3);
    }

    Parameters parameters;

private:
    static std::string as_sql(const Reference& reference) {
        const Dnf& rows = reference.restriction.rows;
        std::vector<std::string> alternatives;
        for (const Region& region : rows.regions()) alternatives.push_back(to_sql(region, *reference.schema));
        std::sort(alternatives.begin(), alternatives.end());
        return (rows.exact() ? "" : "~") + (alternatives.empty() ? "FALSE" : join(alternatives, " OR "));
    }

    Database database_{":memory:", "the constants"};
    std::vector<Schema> schemas_{
        Schema("t", {{.name = "n", .type = Type::Integer}, {.name = "s"}}),
        Schema("u", {{.name = "n", .type = Type::Integer}, {.name = "m", .type = Type::Integer}}),
        Schema("box",
               {{.name = "title"}, {.name = "word", .shown = false, .ops = {{Operator::Equal, {"q"}}}}})};
    std::string summary_;
};

TEST_F(Restrictions, AConditionBecomesADisjunctionOfRegions) {
    EXPECT_EQ(where("5 < n AND n < 20"), "n BETWEEN 6 AND 19");
    EXPECT_EQ(where("n = 1 AND (s = 'a' OR s = 'b')"), "n = 1 AND s IN ('a', 'b')");
    EXPECT_EQ(where("n = 1 AND s = 'a' OR n = 2 AND s = 'b'"), "n = 1 AND s = 'a' OR n = 2 AND s = 'b'");
    EXPECT_EQ(where("(n, s) IN (VALUES (1, 'a'), (2, 'b'))"), "n = 1 AND s = 'a' OR n = 2 AND s = 'b'");
    EXPECT_EQ(where("s LIKE '%inn%'"), "s LIKE '%inn%'");
    EXPECT_EQ(where("n > 1 AND n < 2"), "FALSE");
}

TEST_F(Restrictions, NotFollowsThreeValuedLogic) {
    EXPECT_EQ(where("NOT (n <> 1 OR s <> 'a')"), "n = 1 AND s = 'a'");
    EXPECT_EQ(where("NOT n < 5"), "n >= 5");
    EXPECT_EQ(where("s IS NOT 'a'"), "(s <> 'a' OR s IS NULL)");
    EXPECT_EQ(where("NOT s IS DISTINCT FROM NULL"), "s IS NULL");
    EXPECT_EQ(where("NOT n = NULL"), "FALSE");
    EXPECT_EQ(where("n IN (1, NULL)"), "n = 1");
    EXPECT_EQ(where("n NOT IN (1, NULL)"), "FALSE");
    EXPECT_EQ(where("n NOT IN ()"), "TRUE");
}

TEST_F(Restrictions, ConstantsAreEvaluatedAndTakeTheColumnsAffinity) {
    EXPECT_EQ(where("n = '7' AND s = 7"), "n = 7 AND s = '7'");
    EXPECT_EQ(where("n = 2 * 3 AND s = upper('a')"), "n = 6 AND s = 'A'");
    EXPECT_EQ(where("n = 1.5"), "FALSE");
    EXPECT_EQ(where("n = 1 OR 2 < 1"), "n = 1");
    parameters = {.positional = {0, 4}, .named = {{"city", "BOS"}}};
    EXPECT_EQ(where("s = :city AND n = ? + 1"), "n = 5 AND s = 'BOS'");
}

TEST_F(Restrictions, WhatIsNotUnderstoodCountsAsTrueEvenUnderNot) {
    for (const std::string unknown : {"length(s) = 1", "s = 'a' COLLATE NOCASE", "s = CAST(7 AS INTEGER)",
                                      "s = n", "s = date('now')", "s = hex(random())", "s IN (SELECT 'a')"}) {
        EXPECT_EQ(where("n = 1 AND " + unknown), "~n = 1") << unknown;
        EXPECT_EQ(where("n = 1 AND NOT " + unknown), "~n = 1") << unknown;
        EXPECT_EQ(where("n = 1 OR " + unknown), "~TRUE") << unknown;
    }
}

TEST_F(Restrictions, EachReferenceGetsTheConditionsOnItsColumns) {
    EXPECT_EQ(needed("SELECT * FROM t a JOIN t b ON a.n = 1 WHERE b.n = 2"), "t: ~n = 1; t: ~n = 2");
    EXPECT_EQ(needed("SELECT * FROM main.T, u WHERE s = 'a' AND m = 2"), "t: ~s = 'a'; u: ~m = 2");
    EXPECT_EQ(needed("SELECT * FROM t WHERE n = 1 UNION SELECT * FROM u WHERE n = 2"), "t: n = 1; u: n = 2");
    EXPECT_EQ(needed("SELECT (SELECT m FROM u WHERE n = 2) FROM t WHERE n = 1"), "t: n = 1; u: n = 2");
}

TEST_F(Restrictions, ACteOrAnotherSchemaHidesTheSourceOfItsName) {
    EXPECT_EQ(needed("WITH t AS (SELECT * FROM u WHERE m = 1) SELECT * FROM t WHERE n = 2"), "u: m = 1");
    EXPECT_EQ(needed("WITH t AS (SELECT 1) SELECT * FROM main.t WHERE n = 2"), "t: n = 2");
    EXPECT_EQ(needed("SELECT * FROM mine.t WHERE n = 2"), "");
}

TEST_F(Restrictions, OnDoesNotRestrictASideThatAnOuterJoinPreserves) {
    const std::string on = " JOIN u ON s = 'a' AND m = 2";
    EXPECT_EQ(needed("SELECT * FROM t LEFT" + on), "t: TRUE; u: ~m = 2");
    EXPECT_EQ(needed("SELECT * FROM t RIGHT" + on), "t: ~s = 'a'; u: TRUE");
    EXPECT_EQ(needed("SELECT * FROM t FULL" + on), "t: TRUE; u: TRUE");
}

TEST_F(Restrictions, WhereRestrictsAPaddedSideOnlyIfARowOfNullsFailsIt) {
    const std::string left_join = "SELECT * FROM t LEFT JOIN u ON t.n = u.n WHERE ";
    EXPECT_EQ(needed(left_join + "m = 2"), "t: ~TRUE; u: ~m = 2");
    EXPECT_EQ(needed(left_join + "m IS NULL"), "t: ~TRUE; u: ~TRUE");
    EXPECT_EQ(needed(left_join + "m IS NOT 2 AND u.n = 1"), "t: ~TRUE; u: ~n = 1");
    EXPECT_EQ(needed(left_join + "s IS NULL"), "t: s IS NULL; u: ~TRUE");
    EXPECT_EQ(needed("SELECT * FROM t RIGHT JOIN u ON t.n = u.n WHERE s IS NULL"), "t: ~TRUE; u: ~TRUE");
}

TEST_F(Restrictions, AColumnOfUsingBelongsToTheFirstTableUnlessARightJoinMergesIt) {
    EXPECT_EQ(needed("SELECT * FROM t LEFT JOIN u USING (n) WHERE n = 1"), "t: n = 1; u: ~TRUE");
    EXPECT_EQ(needed("SELECT * FROM t NATURAL FULL JOIN u WHERE n = 1"), "t: ~TRUE; u: ~TRUE");
}

TEST_F(Restrictions, ALimitReachesTheSourceOnlyIfAnyRowsWillDo) {
    EXPECT_EQ(restrictions("SELECT s FROM t WHERE n > 1 LIMIT 5 OFFSET 2").at(0).limit, 7);
    EXPECT_EQ(restrictions("SELECT count(*) FROM (SELECT * FROM t LIMIT 2, 3)").at(0).limit, 5);
    for (const char* statement : {"SELECT * FROM t ORDER BY n LIMIT 5", "SELECT DISTINCT s FROM t LIMIT 5",
                                  "SELECT max(n) FROM t LIMIT 5", "SELECT s FROM t GROUP BY s LIMIT 5",
                                  "SELECT rank() OVER () FROM t LIMIT 5", "SELECT * FROM t, u LIMIT 5",
                                  "SELECT * FROM t WHERE length(s) = 1 LIMIT 5",
                                  "SELECT * FROM t EXCEPT SELECT 1, 'a' LIMIT 5", "SELECT * FROM t LIMIT -1"})
        EXPECT_EQ(restrictions(statement).at(0).limit, kUnlimited) << statement;
}

TEST_F(Restrictions, AHiddenColumnTakesOnlyEquality) {
    EXPECT_EQ(needed("SELECT * FROM box WHERE word IN ('a', 'b')"), "box: word IN ('a', 'b')");
    for (const std::string condition : {"word > 'a'", "NOT word = 'a'", "word LIKE 'a'", "word ISNULL"})
        expect_error(ErrorKind::Usage, {"word"}, [&] { needed("SELECT * FROM box WHERE " + condition); });
}

TEST_F(Restrictions, ACollationOrACastInOneRowOfValuesMayApplyToAll) {
    EXPECT_EQ(where("(s, n) IN (VALUES ('a', 1), ('b' COLLATE NOCASE, 2))"), "~TRUE");
    EXPECT_EQ(where("(s, n) IN (VALUES ('7', 1), (CAST(8 AS INTEGER), 2))"), "~TRUE");
}

}  // namespace
}  // namespace formsql
