// These are unit tests of mediator/sql: tokens, statements, the grouping of operators, and rewrites.

#include "mediator/sql/rewrite.hpp"
#include "mediator/sql/statement.hpp"
#include "tests/support/expect.hpp"

namespace formsql {
namespace {

using testing::ElementsAre;
using TokenKind = sql::Token::Kind;

std::vector<std::string_view> token_texts(std::string_view text) {
    std::vector<std::string_view> texts;
    for (const sql::Token& token : sql::tokenise(text)) texts.push_back(token.text);
    return texts;
}

std::vector<std::string_view> statements_in(std::string_view script) {
    std::vector<std::string_view> statements;
    sql::Lexer lexer(script);
    for (sql::Tokens tokens; lexer.next_statement(tokens);)
        statements.push_back(sql::text_of(tokens.front(), tokens.back()));
    return statements;
}

/// Writes a node with braces around each group of two or more parts.
std::string with_braces(const sql::Node& node) {
    if (node.first == nullptr || node.kind == sql::Kind::Other) return std::string(node.text());
    std::vector<sql::Edit> parts;
    for (const sql::Node* child : node.children()) parts.push_back({child->text(), with_braces(*child)});
    return "{" + sql::edited(node.text(), parts) + "}";
}

std::string grouped(std::string_view expression) {
    const sql::Tokens tokens = sql::tokenise(expression);
    return with_braces(*sql::parse_expression(tokens).value().root);
}

std::optional<std::string> unchained(std::string_view statement) {
    const sql::Tokens tokens = sql::tokenise(statement);
    return sql::without_chains(*sql::parse_query(tokens).value().root);
}

TEST(SqlLexer, TellsTheKindsOfTokenApart) {
    const std::vector<std::pair<TokenKind, std::vector<std::string_view>>> examples{
        {TokenKind::Word, {"flights", "_a$1", "Z\u00FCrich", "x", "left", "like"}},
        {TokenKind::Reserved, {"select", "Where", "NULL"}},
        {TokenKind::Quoted, {R"("a""b")", "`select`", "[a b]"}},
        {TokenKind::String, {"''", "'it''s'", "'--;'"}},
        {TokenKind::Number, {"7", "1.", ".5", "1.5e-3", "2E+10", "0x1F"}},
        {TokenKind::Blob, {"x'00ff'", "X''"}},
        {TokenKind::Parameter, {"?", "?12", ":city", "@a", "$b"}},
        {TokenKind::Symbol, {"(", "<=", "<>", "!=", "==", "||", "<<", "->", "->>"}},
        {TokenKind::Unclosed, {"'a''; b", "\"a", "[a", "x'0"}}};
    for (const auto& [kind, texts] : examples) {
        for (const std::string_view text : texts) {
            ASSERT_THAT(token_texts(text), ElementsAre(text));
            EXPECT_EQ(sql::tokenise(text).front().kind, kind) << text;
        }
    }
}

TEST(SqlLexer, EndsTokensWhereSqliteDoes) {
    EXPECT_THAT(token_texts("t.a<=-1e-2-.5"), ElementsAre("t", ".", "a", "<=", "-", "1e-2", "-", ".5"));
    EXPECT_THAT(token_texts("0xE+1"), ElementsAre("0xE", "+", "1"));
    EXPECT_THAT(token_texts("?1a[b]]"), ElementsAre("?1", "a", "[b]", "]"));
    EXPECT_THAT(token_texts("\xEF\xBB\xBF"
                            "1--2\n/*/3*/4/* 5"),
                ElementsAre("1", "4"));
}

TEST(SqlLexer, NamesLoseTheirQuotesAndOnlyBareWordsAreKeywords) {
    const sql::Tokens tokens = sql::tokenise(R"(FROM "from" 'it''s' "a""b" `a``b` [a""b])");
    std::vector<std::string> names;
    for (const sql::Token& token : tokens) names.push_back(token.name());
    EXPECT_THAT(names, ElementsAre("FROM", "from", "it's", "a\"b", "a`b", "a\"\"b"));
    EXPECT_TRUE(tokens.at(0).is("from"));
    EXPECT_FALSE(tokens.at(1).is("from"));
}

TEST(SqlStatements, EndOnlyAtSemicolonsOutsideQuotesAndComments) {
    EXPECT_THAT(statements_in(";; SELECT ';', \";\", [;] -- ;\n, 1 /* ; */; ;\nSELECT 2 -- end"),
                ElementsAre("SELECT ';', \";\", [;] -- ;\n, 1", "SELECT 2"));
    EXPECT_THAT(statements_in("SELECT 'a; SELECT 2;"), ElementsAre("SELECT 'a; SELECT 2;"));
    EXPECT_THAT(statements_in(" ; -- nothing"), testing::IsEmpty());
}

TEST(SqlStatements, TheLexerSaysWhetherTheLastOneWasTerminated) {
    sql::Lexer lexer("SELECT 1; SELECT ';'");
    sql::Tokens tokens;
    ASSERT_TRUE(lexer.next_statement(tokens));
    EXPECT_TRUE(lexer.terminated());
    ASSERT_TRUE(lexer.next_statement(tokens));
    EXPECT_FALSE(lexer.terminated());
    EXPECT_FALSE(lexer.next_statement(tokens));
}

TEST(SqlStatements, WhereOneIsDueNoneAndTwoAreRefused) {
    EXPECT_EQ(sql::only_statement(" SELECT 1 ;; -- end").text(), "SELECT 1");
    expect_error(ErrorKind::Usage, {"there is no statement"}, [] { sql::only_statement("; /* */"); });
    EXPECT_EQ(
        expect_error(ErrorKind::Usage, {}, [] { sql::only_statement("SELECT\n\t'\u00E9'; SELECT 2\n+ 3"); }),
        "line 2, column 7: only one statement can be given here\n"
        "   '\u00E9'; SELECT 2\n"
        "        ^");
}

TEST(SqlGrammar, GroupsOperatorsAsSqliteDoes) {
    EXPECT_EQ(grouped("a OR NOT b = 1 AND c"), "{a OR {{NOT {b = 1}} AND c}}");
    EXPECT_EQ(grouped("a = b < c + 1"), "{a = {b < c + 1}}");
    EXPECT_EQ(grouped("a BETWEEN 1 AND 2 AND b"), "{{a BETWEEN 1 AND 2} AND b}");
    EXPECT_EQ(grouped("a = 1 IS NOT NULL"), "{{a = 1} IS NOT NULL}");
    EXPECT_EQ(grouped("a NOT LIKE b ESCAPE c OR d NOTNULL"), "{{a NOT LIKE b ESCAPE c} OR {d NOTNULL}}");
}

TEST(SqlGrammar, GivesNoTreeForWhatItCannotRead) {
    const std::string deep = "SELECT " + std::string(100'000, '(') + "1" + std::string(100'000, ')');
    for (const std::string& text :
         std::vector<std::string>{"DELETE FROM t", "SELECT 1 FROM", "SELECT (1", "SELECT 1 = NOT 0", deep})
        EXPECT_FALSE(sql::parse_query(sql::tokenise(text))) << text.substr(0, 20);
}

TEST(SqlRewrites, EditsApplyInTheOrderOfTheText) {
    const std::string_view text = "abcdef";
    EXPECT_EQ(
        sql::edited(text, {{text.substr(4, 2), ""}, {text.substr(0, 0), ">"}, {text.substr(1, 2), "X"}}),
        ">aXd");
}

TEST(SqlRewrites, AChainBecomesAConjunction) {
    EXPECT_EQ(unchained("SELECT * FROM t WHERE NOT 1<=a+1<2 /* kept */ OR b"),
              "SELECT * FROM t WHERE NOT (1 <= a+1 AND a+1 < 2) /* kept */ OR b");
    EXPECT_EQ(unchained("SELECT 4 > a >= b > 1"), "SELECT (4 > a AND a >= b AND b > 1)");
    EXPECT_EQ(unchained("SELECT 0 < (1 < a < 2)"), "SELECT 0 < ((1 < a AND a < 2))");
    EXPECT_EQ(unchained("SELECT (1 < a) < 2, 1 < a = b < 2, '1 < a < 2'"), std::nullopt);
}

TEST(SqlRewrites, AParameterThatAChainRepeatsKeepsItsNumber) {
    EXPECT_EQ(unchained("SELECT a < ? < b, ?"), "SELECT (a < ?1 AND ?1 < b), ?2");
    EXPECT_EQ(unchained("SELECT :x, :x, ?, ?5, a < ? < :y"), "SELECT :x, :x, ?2, ?5, (a < ?6 AND ?6 < :y)");
}

TEST(SqlRewrites, ChainsThatDoubleAtEachLevelAreRefused) {
    std::string nested = "a";
    for (int level = 0; level < 18; ++level) nested = "1 < (" + nested + ") < 2";
    expect_error(ErrorKind::Usage, {"nest too deep"}, [&] { unchained("SELECT " + nested); });
}

TEST(SqlRewrites, AChainIsSuspectedWithNoTree) {
    const auto suspect = [](std::string_view text) {
        const sql::Tokens tokens = sql::tokenise(text);
        const sql::Token* token = sql::possible_chain(tokens);
        return token != nullptr ? token->text : "none";
    };
    EXPECT_EQ(suspect("1 < f(a, b) <= 2"), "<=");
    EXPECT_EQ(suspect("1 < CASE WHEN a > 0 THEN NULL END COLLATE x >= 2"), ">=");
    EXPECT_EQ(suspect("1 < a AND a < 2, b < 3 = c < 4"), "none");
    EXPECT_EQ(suspect("(1 < a) < 2"), "none");
}

TEST(SqlRewrites, OnlyCtesWithNoHintAreInlined) {
    const std::string_view text =
        "WITH a(x) AS(SELECT 1), b AS MATERIALIZED (SELECT 2) SELECT (WITH c AS(VALUES (3)) SELECT 4)";
    const sql::Tokens tokens = sql::tokenise(text);
    EXPECT_EQ(sql::edited(text, sql::inlining_ctes(*sql::parse_query(tokens).value().root)),
              "WITH a(x) AS NOT MATERIALIZED (SELECT 1), b AS MATERIALIZED (SELECT 2) "
              "SELECT (WITH c AS NOT MATERIALIZED (VALUES (3)) SELECT 4)");
}

}  // namespace
}  // namespace formsql
