// Tests of how a query is matched with cached views, with and without rules.

#include "cache/index/held_views.hpp"
#include "cache/matching/best_view.hpp"
#include "capabilities/forms/sql_text.hpp"
#include "mediator/catalog/rule_reader.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/small_world.hpp"

namespace formsql {
namespace {

using enum MatchType;

class Matches : public testing::Test {
protected:
    Region region(const std::string& condition) const {
        return read_condition(condition, schema, true).regions().at(0);
    }
    void cached(const std::string& condition, size_t rows = 0) {
        views.add(make_view(region(condition), std::vector<Row>(rows), {}, 1));
    }

    void rule(const std::string& left, const std::string& right, bool equal = false) {
        rules.push_back(Rule::inclusion(left, read_condition(left, schema, true),
                                        read_condition(right, schema, true), equal));
    }

    Match match(const std::string& condition, Matching matching) {
        return find_match(schema, {{}, region(condition), region(condition)}, views, matching, rules);
    }
    std::string chosen(const std::string& condition) {
        return to_sql(match(condition, Matching::Extended).views.at(0)->region, schema);
    }

    /// Returns the match type under `rules` (the paper's Δ-MatchType). It expects the type `without` under no
    /// rules.
    MatchType with_rules(const std::string& query, const std::string& view, MatchType without) {
        const std::vector<Rule> none;
        Reasoner plain(schema, none, Region());
        Reasoner informed(schema, rules, Region());
        RuleSet used;
        EXPECT_EQ(match_type(region(query), region(view), plain, used), without);
        return match_type(region(query), region(view), informed, used);
    }

    const Schema schema{"emp",
                        {{.name = "age", .type = Type::Integer, .ops = {{Operator::Equal, {"age"}}}},
                         {.name = "salary", .type = Type::Integer},
                         {.name = "title"}}};
    HeldViews views{schema};
    std::vector<Rule> rules;
};

TEST_F(Matches, TheBestContainingViewIsASmallestWithTiesByRows) {
    cached("age >= 10", 1);
    cached("age >= 20", 9);
    cached("age <= 60 AND salary > 0", 5);
    EXPECT_EQ(chosen("age = 30 AND salary = 7"), "age <= 60 AND salary >= 1");
    EXPECT_EQ(chosen("age = 30"), "age >= 20");
}

TEST_F(Matches, TheBestContainedViewIsALargestWithTiesByRows) {
    cached("age = 30", 50);
    cached("age BETWEEN 25 AND 35", 5);
    cached("age = 50", 7);
    EXPECT_EQ(chosen("age >= 20"), "age = 50");
    EXPECT_EQ(chosen("age BETWEEN 20 AND 40"), "age BETWEEN 25 AND 35");
}

TEST_F(Matches, TheBestOverlappingViewSharesTheMostVolume) {
    cached("age BETWEEN 1 AND 12 AND salary BETWEEN 1 AND 900", 99);
    cached("age BETWEEN 14 AND 90 AND salary BETWEEN 1 AND 80", 1);
    EXPECT_THAT(chosen("age BETWEEN 10 AND 20 AND salary BETWEEN 1 AND 100"), HasSubstr("14"));
}

TEST_F(Matches, EachStepOfMatchingFindsMore) {
    cached("age BETWEEN 1 AND 30");
    cached("age BETWEEN 31 AND 60");
    EXPECT_EQ(match("age = 5", Matching::Exact).type, Disjoint);
    EXPECT_EQ(match("age = 5", Matching::Extended).type, Containing);
    EXPECT_EQ(match("age BETWEEN 20 AND 40", Matching::Knowledge).type, Overlapping);
    EXPECT_EQ(match("age BETWEEN 20 AND 40", Matching::Full).views.size(), 2U);
    EXPECT_TRUE(match("age BETWEEN 20 AND 40", Matching::Full).complete());
}

TEST_F(Matches, ThePapersSeventhExample) {
    rule("80000 <= salary <= 120000", "title = 'manager' AND age >= 40");
    cached("title = 'manager'");
    EXPECT_EQ(match("salary = 100000", Matching::Extended).type, Overlapping);
    for (const Matching matching : {Matching::Knowledge, Matching::Full}) {
        const Match found = match("salary = 100000", matching);
        EXPECT_EQ(found.type, Containing);
        EXPECT_TRUE(found.by_knowledge);
        EXPECT_EQ(found.rules, RuleSet{0});
    }
}

TEST_F(Matches, AnInclusionTransformsAnOverlap) {
    rule("salary >= 100", "age >= 40");
    EXPECT_EQ(with_rules("salary >= 200", "age >= 30", Overlapping), Containing);
    EXPECT_EQ(with_rules("age >= 30", "salary >= 200", Overlapping), Contained);
    EXPECT_EQ(with_rules("salary >= 200", "age < 30", Overlapping), Disjoint);
    EXPECT_EQ(with_rules("age < 30", "salary >= 200", Overlapping), Disjoint);
    EXPECT_EQ(with_rules("salary < 50", "age >= 60", Overlapping), Overlapping)
        << "a view in the right side says nothing of rows outside the left";
}

TEST_F(Matches, AnEquivalenceMakesAnExactMatch) {
    rule("title = 'boss'", "salary >= 100", true);
    EXPECT_EQ(with_rules("title = 'boss'", "salary >= 100", Overlapping), Exact);
    EXPECT_EQ(with_rules("title = 'boss'", "title = 'boss' AND salary >= 50", Contained), Exact);
    EXPECT_EQ(with_rules("title = 'boss'", "title = 'boss' AND salary >= 200", Contained), Contained)
        << "a view inside the right side may lack rows";
}

TEST_F(Matches, RulesChainAndApplyWithTheRestOfAConjunction) {
    rule("title = 'boss'", "salary >= 100");
    rule("salary >= 100 AND age < 70", "age >= 40");
    cached("age BETWEEN 40 AND 65");
    EXPECT_EQ(match("title = 'boss' AND age <= 60", Matching::Full).rules, (RuleSet{0, 1}));
    EXPECT_TRUE(match("title = 'boss' AND age <= 60", Matching::Full).complete());
    const Match empty = match("title = 'boss' AND age = 20", Matching::Knowledge);
    EXPECT_TRUE(empty.complete() && empty.views.empty());
}

TEST_F(Matches, RulesShrinkARemainder) {
    rule("title = 'boss'", "age >= 40");
    cached("age BETWEEN 35 AND 50");
    const Match found = match("title = 'boss' AND age BETWEEN 20 AND 60", Matching::Full);
    ASSERT_EQ(found.missing.size(), 1U);
    EXPECT_EQ(to_sql(found.missing.front(), schema), "age BETWEEN 51 AND 60 AND title = 'boss'");
}

/// The test draws random rules, and then a table that obeys them.
TEST(Knowledge, EveryClaimedMatchIsTrueOfATableThatObeysTheRules) {
    int64_t by_knowledge = 0;
    for_many_seeds(240, [&](Random& random) {
        std::vector<Rule> rules;
        std::vector<Row> table = small_rows();
        for (int64_t left = random.between(1, 4); left > 0; --left) {
            const Region fragment = random_region(random, true);
            const Region other = random_region(random).without(random.below(3));
            const bool equal = random.chance(0.2);
            rules.push_back(Rule::inclusion("", Dnf(fragment), Dnf(other), equal));
            std::erase_if(table, [&](const Row& row) {
                return fragment.contains(row) ? !other.contains(row) : equal && other.contains(row);
            });
        }
        HeldViews views(small_schema());
        for (int i = 0; i < 12; ++i) {
            const Region region = random_region(random, true);
            if (!region.empty() && !region.sides().empty())
                views.add(make_view(region, rows_in(region, table), {}, 1));
        }
        const Region query = random_region(random, true);
        for (const Matching matching :
             {Matching::Exact, Matching::Extended, Matching::Knowledge, Matching::Full}) {
            const Match match = query.empty()
                                    ? Match()
                                    : find_match(small_schema(), {{}, query, query}, views, matching, rules);
            by_knowledge += match.by_knowledge ? 1 : 0;
            std::vector<Region> claimed = match.complete() ? std::vector<Region>() : match.missing;
            for (const ViewPtr& view : match.views) claimed.push_back(view->region);
            for (const Row& row : rows_in(query, table)) {
                ASSERT_TRUE(std::any_of(claimed.begin(), claimed.end(), [&](const Region& part) {
                    return part.contains(row);
                })) << describe_row(row, small_schema());
            }
        }
    });
    // About 40 matches need a rule. The bound is far lower, so that it holds under every seed.
    EXPECT_GT(by_knowledge, 4);
}

}  // namespace
}  // namespace formsql
