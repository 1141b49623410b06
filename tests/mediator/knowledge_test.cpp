// Tests of `[[find]]` rules in whole statements: within a source, across sources, and induced from the cache.

#include "base/text/strings.hpp"
#include "mediator/catalog/rule_writer.hpp"
#include "tests/support/end_to_end.hpp"

namespace formsql {
namespace {

class SourceRules : public EndToEnd {
protected:
    void add_rule(const std::string& source, const std::string& fragment, const std::string& relation,
                  const std::string& other) {
        edit(source, "[[column]]",
             fmt::format("[[find]]\nfragment = \"{}\"\n{} = \"{}\"\n[[column]]", fragment, relation, other));
    }

    /// Describes `names`, a second source over the hotels site with two of its columns.
    void describe_names() {
        describe("names",
                 R"(request = {url = '${TESTBED_SITE}/hotels/find', method = 'POST', rate = 'unlimited'}
            results = {rows = 'li', total = {select = 'h2', pattern = '\d+'}, page = {field = 'page', size = 15}}
            [[column]]
            name = 'title'
            select = 'h3'
            [[column]]
            name = 'near'
            select = 'abbr'
            in = 'mandatory'
            op = {'=' = 'near'})");
        oracle.rows("CREATE VIEW names(title, near) AS SELECT name, airport FROM hotels");
    }
};

TEST_F(SourceRules, RulesAnswerFromAnotherViewAndExplainSaysWhich) {
    ask(kTrip + " AND flt >= 2000");
    EXPECT_EQ(ask(kTrip + " AND aircraft = 'Dash 8'"), 0);
    EXPECT_EQ(stats.cache_stats.by_knowledge, 1);
    const std::string plan = explain(kTrip + " AND aircraft = 'Dash 8'");
    EXPECT_THAT(plan, HasSubstr("containing, by knowledge: the smallest that contains it"));
    EXPECT_THAT(plan, HasSubstr("aircraft = 'Dash 8' within airline = 'US Airways Express'"));
    EXPECT_EQ(ask("SELECT * FROM flights WHERE aircraft = 'Dash 8' AND flt < 100"), 0) << "proved empty";
    statement_options.query.matching = Matching::Extended;
    EXPECT_EQ(ask(kTrip + " AND aircraft = 'Dash 8'"), 1);
}

TEST_F(SourceRules, ACachedRowAnswersForItsKey) {
    ask("SELECT * FROM weather WHERE airport = 'LAX' AND high >= 0 AND day < '2025-02-01'");
    EXPECT_EQ(ask("SELECT * FROM weather WHERE airport = 'LAX' AND day IN ('2025-01-05', '2025-01-06')"), 0);
    EXPECT_GT(stats.cache_stats.by_knowledge, 0);
}

TEST_F(SourceRules, AContradictedRuleIsReportedAndStaysOutUntilTheDescriptionChanges) {
    add_rule("flights", "stp = 1", "within", "meal = 'supper'");
    ask(kTrip + " AND (stp = 1 AND meal = 'lunch' OR flt < 1500)");
    EXPECT_THAT(warnings, testing::ContainsRegex(
                              "`stp = 1 within meal = 'supper'` is contradicted by the row org = 'LAX'"));
    warnings.clear();
    restart();
    const std::string other =
        "SELECT * FROM flights WHERE org = 'BOS' AND dst = 'PIT' AND stp = 1 AND meal = 'snack'";
    EXPECT_EQ(ask(other), 1);
    EXPECT_EQ(warnings, "");
    edit("flights", "Made-up", "Invented");
    EXPECT_EQ(ask(other), 0);
    EXPECT_THAT(warnings, HasSubstr("contradicted")) << "the rows already cached are checked";
}

TEST_F(SourceRules, AnInclusionSuppliesTheValuesOfAMandatoryColumn) {
    const std::string statement = "SELECT * FROM hotels WHERE stars = 5";
    refused(statement, ErrorKind::Usage, {"airport"});
    add_rule("hotels", "SELECT airport FROM hotels", "within",
             "SELECT dst FROM flights WHERE org = 'LAX' AND stp = 0");
    ask(statement, statement + " AND airport IN ('DCA', 'BOS', 'PIT', 'SFO', 'CLT')");
    EXPECT_THAT(explain(statement), HasSubstr("lists values by"));
    // Matching must ignore the rule here, or it would prove the next query empty and fetch nothing.
    statement_options.query.matching = Matching::Extended;
    ask("SELECT * FROM hotels WHERE airport = 'LAX'");
    EXPECT_THAT(warnings, HasSubstr("which flights lacks"));
    refused(statement, ErrorKind::Usage, {"airport"});
}

TEST_F(SourceRules, AnEqualSourceAnswersFromItsCachedRows) {
    describe_names();
    add_rule("hotels", "SELECT name, airport FROM hotels", "equals", "SELECT * FROM names");
    ask("SELECT * FROM hotels WHERE airport = 'LAX'");
    EXPECT_EQ(ask("SELECT * FROM names WHERE near = 'LAX' AND title > 'H'"), 0);
    EXPECT_EQ(stats.cache_stats.by_knowledge, 1);
    ask("SELECT * FROM names WHERE near = 'BOS'");
    EXPECT_GT(ask("SELECT * FROM hotels WHERE airport = 'BOS'"), 0) << "names lacks columns";
}

TEST_F(SourceRules, AWiderSourceProvesOnlyEmptiness) {
    describe_names();
    add_rule("names", "SELECT * FROM names", "within", "SELECT name, airport FROM hotels");
    ask("SELECT * FROM hotels WHERE airport IN ('LAX', 'ZZZ')");
    EXPECT_EQ(ask("SELECT * FROM names WHERE near = 'ZZZ'"), 0);
    EXPECT_GT(ask("SELECT * FROM names WHERE near = 'LAX'"), 0);
}

TEST_F(SourceRules, InducedRulesAreLimitedToWhatWasFetchedUnlessGuessed) {
    ask("SELECT * FROM flights WHERE org = 'LAX'");
    const std::string guesses =
        induced_rules_text(session().mediator().catalog().wrapper("flights"), {}, true);
    EXPECT_THAT(guesses, testing::ContainsRegex("GUESS[^\n]*\n..find..\nfragment = \"aircraft = 'Dash "
                                                "8'\"\nwithin = \".?meal = 'snack' OR meal IS NULL"));
    EXPECT_THAT(guesses, testing::ContainsRegex(
                             "fragment = \"flt BETWEEN 2[0-9]+ AND 2[0-9]+\"\nwithin = \"stp = 0\""));
    const std::string impossible = " AND meal = 'lunch' AND aircraft = 'Dash 8'";
    EXPECT_EQ(ask("SELECT * FROM flights WHERE org = 'BOS' AND dst = 'PIT'" + impossible), 1)
        << "a guess is not applied by itself";

    const std::string rules =
        induced_rules_text(session().mediator().catalog().wrapper("flights"), {}, false);
    EXPECT_THAT(rules, testing::AllOf(HasSubstr("# support: "), Not(HasSubstr("GUESS"))));
    describe("flights", std::string(example_descriptions().at("flights.toml")) + rules);
    cache().clear(now);
    EXPECT_EQ(ask(kTrip + impossible), 0);
    EXPECT_EQ(ask("SELECT * FROM flights WHERE org = 'CLT' AND dst = 'PIT'" + impossible), 1);
    ask("SELECT * FROM flights");
    EXPECT_EQ(warnings, "");
}

TEST_F(SourceRules, BadRulesAreRefusedWithTheFileAndTheLine) {
    const std::vector<std::vector<std::string>> mistakes{
        {"strs = 1", "id > 0", "did you mean 'stars'"},
        {"stars = 'five'", "id > 0", "wrong type"},
        {"stars = price", "id > 0", "constants"},
        {"stars =", "id > 0", "syntax"},
        {"SELECT id FROM hotels", "SELECT org FROM flights", "has the type"},
        {"SELECT id FROM hotels", "SELECT flt FROM flihgts", "'flights'"},
        {"SELECT id FROM hotels", "id > 0", "both sides"}};
    for (const auto& mistake : mistakes) {
        describe("hotels", std::string(example_descriptions().at("hotels.toml")));
        add_rule("hotels", mistake[0], "within", mistake[1]);
        refused("SELECT * FROM hotels WHERE airport = 'LAX'", ErrorKind::Usage,
                {"hotels.toml:15", mistake[2]});
    }
}

}  // namespace
}  // namespace formsql
