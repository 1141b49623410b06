// Tests of SQL over a source that is a SPARQL endpoint.

#include "tests/support/end_to_end.hpp"
#include "tests/support/virtuoso.hpp"
#include "web/sparql/results.hpp"

namespace formsql {
namespace {

class VirtuosoSource : public EndToEnd {
protected:
    VirtuosoSource() {
        store.reset();
        site.answer_with([this](const ServerRequest& request) { return store.relay(request); });
        describe_pattern("places", "?place :name ?name ; :height ?height",
                         "column = [{name = 'place'}, {name = 'name'}, {name = 'height', type = 'integer'}]");
    }

    void describe_pattern(const std::string& name, const std::string& pattern,
                          const std::string& columns = {}) {
        describe(name, fmt::format("request = {{url = '${{TESTBED_SITE}}/sparql', rate = 'unlimited', "
                                   "pattern = '{}{}'}}\nresults.format = 'sparql'\n{}",
                                   kTestPrefix, pattern, columns));
    }

    /// The query of the only request since the last call, or the number of requests if there was not just
    /// one.
    std::string query_sent() {
        const std::vector<FakeSite::Entry> log = site.take_log();
        return log.size() == 1 ? value_of(log.front().request.fields(), "query")
                               : fmt::format("{} requests", log.size());
    }

    Virtuoso& store = Virtuoso::shared();
};

TEST_F(VirtuosoSource, ConditionsThatAreSentGiveWhatFilteringHereGives) {
    settings.cache = "off";
    std::vector<std::string> conditions{"height BETWEEN -5 AND 5",
                                        "height IN (17, 54, 9999)",
                                        "name = 'the \"Old\" Mill 2'",
                                        "name IN ('O''Hara 3', 'back\\slash 4', '東京 5', 'Zoë 0')",
                                        "name GLOB '*ë 7*' AND height > 100",
                                        "name GLOB 'Ås 1*'",
                                        "name = '\") } #'",
                                        "place IN ('http://example.org/p7', 'http://example.org/p8')"};
    conditions.emplace_back("name IN ('none'");
    for (int i = 0; i < 200; ++i) conditions.back() += fmt::format(", 'Ås {}'{}", i, i == 199 ? ")" : "");
    std::vector<std::vector<Row>> answers;
    for (const std::string& condition : conditions) {
        answers.push_back(sorted(rows("SELECT * FROM places WHERE " + condition)));
        EXPECT_THAT(query_sent(), HasSubstr(condition.starts_with("place") ? "VALUES" : "FILTER"))
            << condition;
    }
    settings.cache = "memory";
    restart();
    EXPECT_EQ(rows("SELECT count(*), count(DISTINCT place) FROM places"), (std::vector<Row>{{1000, 1000}}))
        << "past the row limit";
    for (size_t i = 0; i < conditions.size(); ++i) {
        EXPECT_EQ(sorted(rows("SELECT * FROM places WHERE " + conditions[i])), answers[i]) << conditions[i];
        EXPECT_EQ(stats.requests, 0);
    }
}

TEST_F(VirtuosoSource, AnEndpointThatCutsWithNoSignIsCaughtByItsCount) {
    edit("places", "results.format", "results.cap = 450\nresults.format");
    site.inject([](const ServerRequest& /*request*/, ServerResponse& response) { response.headers.clear(); });
    EXPECT_EQ(rows("SELECT count(*) FROM places"), std::vector<Row>{{1000}});
    statement_options.query.refresh = true;
    EXPECT_EQ(rows("SELECT * FROM places LIMIT 3").size(), 3);
    EXPECT_EQ(stats.requests, 1);
    site.inject([](const ServerRequest& /*request*/, ServerResponse& response) {
        response.body = replace_all(response.body, "\"1000\"", "\"1001\"");
    });
    refused("SELECT count(*) FROM places", ErrorKind::Source, {"counts 1001 rows, and gave 1000"});
    site.inject([](const ServerRequest& /*request*/, ServerResponse& response) {
        response.headers = {{"X-SQL-State", "S1TAT"}};
    });
    refused("SELECT * FROM places WHERE height = 17", ErrorKind::Source, {"incomplete"});
}

TEST_F(VirtuosoSource, AJoinSendsItsBindingsTogether) {
    describe_pattern("roads", "?a :to ?b");
    const std::vector<Row> found =
        rows("SELECT name FROM roads JOIN places ON place = b WHERE a = 'http://example.org/p2'");
    EXPECT_EQ(sorted(found),
              (std::vector<Row>{{"back\\slash 4"}, {"the \"Old\" Mill 16"}, {"the \"Old\" Mill 9"}}));
    EXPECT_EQ(stats.requests, 2);
}

TEST_F(VirtuosoSource, ATextThatIsNearlyAnIriIsSentAsAText) {
    store.ask("update=" + form_encoded(std::string(kTestPrefix) +
                                       "INSERT DATA { GRAPH :places { <x:50%> :name 'half' ; :height 1 . "
                                       "<x:Ås[1]> :name 'first' ; :height 1 } }"));
    EXPECT_EQ(sorted(rows("SELECT name FROM places WHERE place IN "
                          "('http://example.org/p0', 'x:50%', 'x:Ås[1]', 'no IRI')")),
              (std::vector<Row>{{"Zoë 0"}, {"first"}, {"half"}}));
    EXPECT_THAT(query_sent(), testing::AllOf(HasSubstr("\"x:50%\""), Not(HasSubstr("<x:"))));
    settings.cache = "off";
    restart();
    EXPECT_EQ(rows("SELECT name FROM places WHERE place = 'x:Ås[1]'"), std::vector<Row>{{"first"}});
}

TEST_F(VirtuosoSource, APatternThatIsASubqueryHasTheColumnsThatItSelects) {
    const std::string subquery = "SELECT ?land (COUNT(?place) AS ?n) { ?place :land ?land } GROUP BY ?land";
    describe_pattern("lands", subquery);
    EXPECT_EQ(rows("SELECT * FROM lands WHERE land = 'http://example.org/l3'"),
              (std::vector<Row>{{"http://example.org/l3", "25"}}));
    describe_pattern("sizes", subquery, "column = [{name = 'n', type = 'integer'}]");
    EXPECT_EQ(rows("SELECT sum(n) FROM sizes WHERE n >= 25"), std::vector<Row>{{1000}});
    describe_pattern("heights", "SELECT DISTINCT * { ?place :height ?height }");
    EXPECT_EQ(rows("SELECT count(DISTINCT place), count(height) FROM heights"),
              (std::vector<Row>{{1000, 1000}}));
    describe_pattern("hidden", subquery, "column = [{name = 'place'}]");
    refused("SELECT * FROM hidden", ErrorKind::Usage, {"no variable ?place"});
}

TEST_F(VirtuosoSource, AConditionFindsTheLargestAndTheLeastNumbers) {
    settings.cache = "off";
    store.ask("update=" + form_encoded(std::string(kTestPrefix) +
                                       "INSERT DATA { GRAPH :places { :p0 :mass 1.5e308, -1.5e308, 1e0 } }"));
    describe_pattern("masses", "?s :mass ?mass", "column = [{name = 'mass', type = 'real'}]");
    for (const auto& [condition, count] : std::map<std::string, size_t>{{"mass = 1.5e308", 1},
                                                                        {"mass = -1.5e308", 1},
                                                                        {"mass <= 1.6e308", 3},
                                                                        {"mass > -1.6e308", 3},
                                                                        {"mass > 1.4e308", 1}})
        EXPECT_EQ(rows("SELECT * FROM masses WHERE " + condition).size(), count) << condition;
    sent();
    EXPECT_EQ(rows("SELECT * FROM places WHERE height <= -9223372036854775808").size(), 0);
    EXPECT_THAT(query_sent(), HasSubstr("\"-9223372036854775808\"^^"));
}

TEST_F(VirtuosoSource, BooleansAndTimestampsAreFilteredAtTheEndpoint) {
    settings.cache = "off";
    store.ask("update=" +
              form_encoded(std::string(kTestPrefix) +
                           "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> INSERT DATA { GRAPH :places { "
                           ":p0 :open true ; :seen '2024-03-01T23:30:00.5-12:00'^^xsd:dateTime . "
                           ":p1 :open false ; :seen '2024-03-03T01:30:00+14:00'^^xsd:dateTime . "
                           ":p2 :open 'yes' ; :seen '2024-03-02 11:30' . "
                           ":p3 :open true ; :seen '2020-01-01T00:00:00Z'^^xsd:dateTime } }"));
    describe_pattern("visits", "?s :open ?open ; :seen ?seen",
                     "column = [{name = 'open', type = 'boolean'}, {name = 'seen', type = 'timestamp'}]");
    for (const auto& [condition, count] :
         std::map<std::string, size_t>{{"open", 3},
                                       {"NOT open", 1},
                                       {"seen LIKE '2024-03-02 11%'", 3},
                                       {"seen = '2024-03-02 11:30:00.500'", 1},
                                       {"seen < '2024-03-02'", 1}}) {
        EXPECT_EQ(rows("SELECT * FROM visits WHERE " + condition).size(), count) << condition;
        EXPECT_THAT(query_sent(), HasSubstr("FILTER")) << condition;
    }
}

TEST_F(VirtuosoSource, TermsOfEveryKindBecomeValues) {
    describe_pattern(
        "odd", "?s :land :l0 OPTIONAL { ?s :opened ?day } OPTIONAL { ?s :depth ?depth }",
        "column = [{name = 'day', type = 'date'}, {name = 'deep', select = '?depth', type = 'real'}]");
    EXPECT_EQ(rows("SELECT * FROM odd WHERE day >= '2001-02-03' AND deep = 2.5"),
              (std::vector<Row>{{"2001-02-03", 2.5}}));
    EXPECT_EQ(rows("SELECT count(*) FROM odd WHERE day IS NULL"), std::vector<Row>{{24}});
    describe_pattern("texts", "?s :depth ?depth");
    EXPECT_EQ(rows("SELECT s FROM texts WHERE depth = '12.5'"), std::vector<Row>{{"http://example.org/p1"}});
    describe_pattern("depths", "?s :depth ?depth", "column = [{name = 'depth', type = 'real'}]");
    refused("SELECT * FROM depths", ErrorKind::Source, {"depth", "\"deep\""});
    describe_pattern("slopes", "?s :slope ?slope", "column = [{name = 'slope', type = 'integer'}]");
    refused("SELECT * FROM slopes", ErrorKind::Source, {"slope", "make it real"});
    describe_pattern("keepers", "?s :keeper ?keeper");
    EXPECT_EQ(rows("SELECT s FROM keepers WHERE keeper GLOB '*_:*'").size(), 1);
}

TEST_F(EndToEnd, ANumberTooLongForTheEndpointIsAskedForAndComparedHere) {
    site.answer_with([](const ServerRequest& request) {
        // As a store with 18 decimal places does, it finds these only when asked for what is not numeric.
        sparql::Solutions solutions{{sparql::Term::variable("n")}};
        for (const char* text : {"2.5000000000000000000001", "0.5000000000000000000001"}) {
            if (value_of(request.fields(), "query").find("|| (!isNUMERIC(?n)") != std::string::npos)
                solutions.rows.push_back(
                    {sparql::Term::literal(text, {}, std::string(sparql::kXsd) + "decimal")});
        }
        return ServerResponse{write_results(solutions, sparql::ResultFormat::Json), 200, "application/json"};
    });
    describe("t",
             "results.format = 'sparql'\nrequest = {url = '${TESTBED_SITE}', pattern = '?s <x:p> ?n'}\n"
             "column = [{name = 'n', type = 'real'}]");
    EXPECT_EQ(rows("SELECT n FROM t WHERE n > 1"), std::vector<Row>{{2.5}});
    EXPECT_EQ(rows("SELECT n FROM t WHERE n = 0.5"), std::vector<Row>{{0.5}});
}

TEST_F(EndToEnd, AWrongPatternIsRefusedWithItsLine) {
    const auto refuses = [&](const std::string& pattern, const std::string& rest, const std::string& words) {
        describe("t", "results.format = 'sparql'\nrequest = {url = '${TESTBED_SITE}', pattern = '" + pattern +
                          "'}\n" + rest);
        refused("SELECT * FROM t", ErrorKind::Usage, {words});
    };
    refuses("?a ex:p ?b", "", "t.toml:2: a prefix is not declared, at 'ex:p");
    refuses("?a <x:p> ?b } DROP ALL {", "", "t.toml:2: the pattern is not SPARQL");
    refuses("?a <x:p> ?name", "[[column]]\nname = 'nam'",
            "t.toml:3: the pattern has no variable ?nam; did you mean 'name'");
    refuses("?a <x:p> ?b", "results.next = 'x'", "t.toml:3: 'next' has no meaning");
}

}  // namespace
}  // namespace formsql
