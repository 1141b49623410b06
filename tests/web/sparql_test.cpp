// Tests of what is read from the text of SPARQL queries, updates and results.

#include "tests/support/expect.hpp"
#include "tests/support/small_world.hpp"
#include "tests/support/virtuoso.hpp"
#include "web/sparql/canonical.hpp"
#include "web/sparql/may_write.hpp"
#include "web/sparql/portable.hpp"
#include "web/sparql/query.hpp"
#include "web/sparql/results.hpp"

namespace formsql::sparql {
namespace {

std::optional<Query> query_of(const std::string& text) {
    return read_query(std::string(kTestPrefix) + text);
}

Term number(const char* text, const char* type) {
    return Term::literal(text, {}, std::string(kXsd) + type);
}

TEST(SparqlText, TokensComeOutAsTerms) {
    std::vector<std::string> codes;
    for (const Token& token : tokenise("PREFIX a.b: <x:> a.b:c.d\\#e. $v 'it\\'s\\u00e9'@en-GB "
                                       "\"\"\"a\"b\n\"\"\"^^a.b:t -1.5e3 1. # c\n _:n TRUE ?a<=?b"))
        codes.push_back(token.term.code().empty() ? std::string(token.text)
                                                  : replace_all(token.term.code(), kXsd, ""));
    EXPECT_THAT(codes, testing::ElementsAre("<x:c.d#e>", ".", "?v", "\"it'sé\"@en-GB", "\"a\"b\n\"^^x:t",
                                            "\"-1.5e3\"^^double", "\"1\"^^integer", ".", "_:n",
                                            "\"true\"^^boolean", "?a", "<=", "?b"));
    for (const char* wrong : {"b:c", "<relative>", "'open", "BASE <x:>", "'\\u0022'", "# \\u000A", "~"})
        expect_error(ErrorKind::Usage, {", at '"}, [&] { tokenise(wrong); });
}

TEST(SparqlText, AnIriIsPortableOnlyIfAStrictStoreTakesIt) {
    for (const char* iri : {"http://example.org", "https://u:p@example.org:80/a%20b/Ås_(x)?q=/?#f/?",
                            "urn:isbn:1", "mailto:a@example.org", "file:///a/.b/c..", "x:", "x:/a?b/../c"})
        EXPECT_TRUE(is_portable_iri(iri)) << iri;
    for (const char* text :
         {"", "plain", "/a:b", "1x:a", "x_y:z", "x:50%", "x:%g0", "x:a[0]", "x:a#b#c", "x:a b",
          "http://host:port/", "http://a@b@c/", "x:\uE000", "x:\xFF", "x:\x7F", "x:/a/../b"})
        EXPECT_FALSE(is_portable_iri(text)) << text;
}

TEST(SparqlText, TheWholeQueryLanguageIsUnderstood) {
    for (const char* text :
         {"SELECT (COUNT(DISTINCT *) AS ?n) (GROUP_CONCAT(?b; SEPARATOR='|') AS ?all) FROM :g FROM NAMED :h "
          "{ ?a :p ?b } GROUP BY (?a + 1 AS ?c) STR(?b) HAVING (SUM(?b) > 2) ORDER BY DESC(?n) ?c LIMIT 1 "
          "OFFSET 2 VALUES ?a { :x UNDEF }",
          "SELECT * { { SELECT ?a { ?a a :T ; ; :p 1, -2 } } UNION { [ :p ( 1 ?x ) ] } OPTIONAL { ?a "
          "^:p/(:q|!(:r|^a))+ [] } MINUS { } BIND(?a -1 * 2 AS ?c) FILTER NOT EXISTS { GRAPH ?g { ?a ?b ?c . "
          "} } FILTER regex(?a, 'x') ?a :p ?d FILTER(!BOUND(?a) || ?d NOT IN ()) VALUES (?a ?b) { (1 2) } }",
          "CONSTRUCT { ?a :p _:b } WHERE { ?a :p ?b }", "CONSTRUCT WHERE { ?a :p ?b }", "DESCRIBE :x",
          "ask{}"})
        EXPECT_TRUE(query_of(text)) << text;
    for (const char* text :
         {"SELECT (RAND() AS ?r) {}", "ASK { FILTER(now() > 1) }", "ASK { SERVICE :s { ?a :p ?b } }",
          "ASK { FILTER(:own(1)) }", "SELECT ?a { ?a :p }", "ASK { ?a :p ?b ?c :p ?d }"})
        EXPECT_FALSE(query_of(text)) << text;
    EXPECT_FALSE(query_of("ASK " + std::string(100'000, '{')));
    EXPECT_FALSE(query_of("ASK { FILTER" + std::string(100'000, '(')));
}

TEST(SparqlText, AMistakeThatAViewWouldHideIsNotUnderstood) {
    for (const char* ending :
         {"} LIMIT 1 LIMIT 2", "} OFFSET 1 LIMIT 2 OFFSET 3", "} LIMIT +1", "} OFFSET -0",
          "} LIMIT '1'^^<http://www.w3.org/2001/XMLSchema#integer>", "} ORDER BY DESC ?o",
          "} ORDER BY ASC(?o, ?s)", "FILTER(CONTAINS(DISTINCT ?o, 'a')) }",
          "FILTER(STRSTARTS(?o, 'a'; SEPARATOR = 'b')) }"})
        EXPECT_FALSE(query_of(std::string("SELECT ?s { ?s :p ?o ") + ending)) << ending;
    const Modifiers modifiers =
        query_of("SELECT ?s { ?s :p ?o } ORDER BY ?s DESC(?o) OFFSET 1 LIMIT 2")->modifiers;
    EXPECT_EQ(std::tuple(modifiers.order.at(1).descending, modifiers.offset, modifiers.limit),
              std::tuple(true, 1, 2));
}

TEST(SparqlText, NormalisedTextKeepsAllThatMatters) {
    const std::string normalised = query_of("SELECT ?a { ?a :p 'x' FILTER(?a > 1) }")->normalised;
    EXPECT_EQ(read_query("select $z{?z <http://example.org/p> \"x\" filter (?z>1)} # !")->normalised,
              normalised);
    for (const char* other :
         {"SELECT ?a { ?a :p 'X' FILTER(?a > 1) }", "SELECT ?a { ?a :P 'x' FILTER(?a > 1) }",
          "SELECT ?a { ?a :p 'x' FILTER(?b > 1) }", "SELECT ?a { ?a :p 'x' FILTER(?a > 1.0) }"})
        EXPECT_NE(query_of(other)->normalised, normalised) << other;
}

TEST(SparqlText, WhatOnlyTheStoreCanJudgeIsPartOfTheKeyAndGivesNoPattern) {
    std::set<std::string> keys{query_of("ASK { ?s :p ?o }")->normalised};
    for (const char* text :
         {"ASK { ?s own:p ?o }", "ASK { ?s other:p ?o }", "ASK { ?s <p> ?o }",
          "BASE <x:/a/> ASK { ?s <p> ?o }", "BASE <x:/b/> ASK { ?s <p> ?o }",
          "PREFIX own: <a/> ASK { ?s own:p ?o }", "PREFIX : <b/> ASK { ?s :p ?o }",
          "ASK { ?s :p '1'^^own:t }", "ASK { ?s :p '2'^^own:t }", "ASK { ?s :p ?o FILTER(xsd:integer(?o)) }",
          "ASK { ?s :p <x:50%> }", "PREFIX unused: <x:50%> ASK { ?s :p ?o }",
          "PREFIX _x: <x:> ASK { ?s :p ?o }", "ASK { ?s :p 'x'@en- }", "ASK { ?s :p '\xFF' }",
          "ASK { ?s :p ?o× }", "ASK { ?s\f:p ?o }", "ASK { ?s A ?o }", "ASK { ?s :p TRUE }"}) {
        const Query query = query_of(text).value();
        EXPECT_FALSE(query.pattern) << text;
        EXPECT_TRUE(keys.insert(query.normalised).second) << text;
    }
    EXPECT_EQ(query_of("ASK { ?s own:p ?o }")->normalised, query_of("ask{$a own:p ?b} # !")->normalised);
    EXPECT_FALSE(query_of("SELECT (own:random() AS ?r) {}"));
    EXPECT_FALSE(query_of("ASK { ?s :p ?o ; PREFIX x: <x:> }"));
}

TEST(SparqlText, AnUpdateMeetsOnlyTheQueriesThatItMayChange) {
    const auto meets = [](const std::string& query, const std::string& update) {
        return may_overlap(query_of(query).value().footprint,
                           read_update(std::string(kTestPrefix) + update).value());
    };
    const std::string add = "INSERT DATA { GRAPH :g { :a :p 5 } }";
    for (const char* query :
         {"ASK { ?s :p 5.0 }", "ASK { :x :q ?o MINUS { :a ?p [] } }", "ASK FROM :g { :x :q/:p :y }",
          "ASK { ?x :q* ?y }", "ASK { GRAPH ?g {} }", "DESCRIBE :x", "ASK FROM :h { GRAPH :g { ?s :p ?o } }",
          "SELECT (EXISTS { :a :p ?o } AS ?e) {}", "ASK { own:a :p '5'^^own:t }", "ASK { :b own:search 'x' }",
          "ASK FROM own:g { ?s :p ?o }", "ASK { GRAPH <g> { ?s :q/own:p ?o } }"})
        EXPECT_TRUE(meets(query, add)) << query;
    for (const char* query :
         {"ASK { ?s :p 6 }", "ASK { :b :p ?o }", "ASK FROM :h { ?s ?p ?o }", "ASK { GRAPH :h { ?s :p ?o } }",
          "CONSTRUCT { :a :p ?o } { :a :q+ ?o }", "ASK { own:a :q ?o }"})
        EXPECT_FALSE(meets(query, add)) << query;
    for (const char* update : {"CLEAR ALL", "LOAD :file", "MOVE :h TO :g", "DELETE WHERE { ?s :p ?o }",
                               "DROP GRAPH own:g", "INSERT DATA { <a> own:p 1 }",
                               "DROP GRAPH :h ; WITH :g INSERT { ?s ?p 1 } USING :h WHERE { ?s ?p ?o }"})
        EXPECT_TRUE(meets("ASK FROM :g { :a :p ?o }", update)) << update;
    for (const char* update :
         {"CLEAR SILENT GRAPH :h", "WITH :h DELETE { ?s :p ?o } WHERE { GRAPH :g { ?s :p ?o } }"})
        EXPECT_FALSE(meets("ASK FROM :g { :a :p ?o }", update)) << update;
}

TEST(SparqlText, OnlyAKeywordMakesAnUnknownTextAWrite) {
    for (const char* text : {"define sql:log-enable 2 SELECT 1", "INSERT IN GRAPH <x:g> { }",
                             "SELECT (<sql:wipe>() AS ?x) {}", "# note\nclear graph ex:g",
                             "ASK { ?a ex:b\\'c '#' };DROP ALL", "ASK { FILTER(1 < 2) } MODIFY <x:g#h>",
                             "\\u0044ROP ALL", "# \\u000A DROP ALL", "ASK { ?s ?p '\\u0027 } DROP ALL #'"})
        EXPECT_TRUE(may_write(text)) << text;
    for (const char* text :
         {"SELECT (RAND() AS ?r) { ?s ?p 'delete' }", "ASK { ?s ex:name \"Clear \\\" Lake\" ~ }",
          "BASE <x:> ASK { ?s <add> ?o } # drop it",
          "ASK { ?copy ex:to-move add:x, ex:a.load, 'x'@add {| |} }",
          "ASK { ?s ?p '''it's\nclear''', 'mysql: \\u00e9', mysql:x }", "ASK { ?s ?p 'create\\"})
        EXPECT_FALSE(may_write(text)) << text;
}

TEST(SparqlText, TheCanonicalFormDoesNotDependOnOrderOrNames) {
    for_many_seeds(100, [](Random& random) {
        const auto node = [&] {
            return random.chance(0.8) ? Term::variable(std::to_string(random.below(4)))
                                      : Term::iri(random.chance(0.5) ? "x:a" : "x:b");
        };
        std::vector<Triple> triples(1 + random.below(3));
        for (Triple& triple : triples)
            triple = {node(), random.chance(0.2) ? node() : Term::iri(random.chance(0.5) ? "x:p" : "x:q"),
                      node()};
        const Canonical first = canonical_forms(triples, {}).front();
        std::swap(triples.front(), triples[random.below(triples.size())]);
        const std::vector<Canonical> again = canonical_forms(triples, {});
        EXPECT_TRUE(std::any_of(again.begin(), again.end(), [&](const Canonical& form) {
            return form.shape == first.shape && form.nodes == first.nodes;
        }));
        EXPECT_TRUE(Shape::parse(first.shape.text()) == first.shape);
    });
}

TEST(SparqlText, WhereStoresMayDifferTheVerdictIsDoubt) {
    const auto judge = [](const std::string& filter, const Term& value) {
        return query_of("ASK { ?s :p ?x FILTER(" + filter + ") }")->pattern->conditions.at(0).judge(value);
    };
    EXPECT_EQ(judge("5 < ?x", number("5.5", "decimal")), Verdict::Yes);
    EXPECT_EQ(judge("?x = 4 || ?x IN (5.0)", number("5", "int")), Verdict::Yes);
    EXPECT_EQ(judge("?x != 5", number("5", "integer")), Verdict::No);
    EXPECT_EQ(judge("?x >= 5", number("5", "double")), Verdict::Doubt);
    for (const Term& no_number : {Term::literal("9"), number("1e2", "decimal"), number("300", "byte"),
                                  number("7.5", "integer"), number("+-7", "integer")})
        EXPECT_EQ(judge("?x > 5", no_number), Verdict::Doubt) << no_number.code();
    for (const Term& too_long : {number("9223372036854775808", "integer"),
                                 number("7.0000000000000000001", "decimal"), number("1e-50", "float")})
        EXPECT_EQ(judge("?x > 0", too_long), Verdict::Doubt) << too_long.code();
    EXPECT_EQ(judge("?x > 0", number("9223372036854775807", "integer")), Verdict::Yes);
    EXPECT_EQ(judge("?x = 'a'", Term::literal("a", "en")), Verdict::Doubt);
    EXPECT_EQ(judge("STRSTARTS(?x, 'b')", Term::literal("ab", "en")), Verdict::No);
    EXPECT_EQ(same(number("5", "integer"), number("5.0", "decimal")), Verdict::Doubt);
}

TEST(SparqlResults, EachFormatKeepsTextAsText) {
    const Solutions solutions{
        {Term::variable("a"), Term::variable("b")},
        {{Term::literal("<\"x\",\ty\n", "en"), Term()}, {Term::blank("n:1"), number("1", "integer")}}};
    EXPECT_TRUE(read_results(write_results(solutions, ResultFormat::Json)).rows == solutions.rows);
    EXPECT_EQ(write_results(solutions, ResultFormat::Csv), "a,b\r\n\"<\"\"x\"\",\ty\n\",\r\n_:n:1,1\r\n");
    EXPECT_EQ(
        write_results(solutions, ResultFormat::Tsv),
        "?a\t?b\n\"<\\\"x\\\",\\ty\\n\"@en\t\n_:n_3a1\t\"1\"^^<http://www.w3.org/2001/XMLSchema#integer>\n");
    EXPECT_THAT(write_results(solutions, ResultFormat::Xml),
                HasSubstr("<result><binding name=\"a\"><literal "
                          "xml:lang=\"en\">&lt;&quot;x&quot;,\ty\n</literal></binding></result>"));
    expect_error(ErrorKind::Source, {"bindings"}, [] { read_results(R"({"head": {"vars": []}})"); });
}

TEST(SparqlResults, ALiteralKeepsItsDirectionInEachFormat) {
    const auto with = [](const std::string& term) {
        return R"({"head": {"vars": ["a"]}, "results": {"bindings": [)"
               "\n"
               R"({"a": )" +
               term + "}]}}\n";
    };
    const std::string json = with(R"({"type": "literal", "value": "x", "xml:lang": "he", "its:dir": "rtl"})");
    const Solutions solutions = read_results(json);
    EXPECT_EQ(write_results(solutions, ResultFormat::Json), json);
    EXPECT_EQ(write_results(solutions, ResultFormat::Tsv), "?a\n\"x\"@he--rtl\n");
    EXPECT_THAT(write_results(solutions, ResultFormat::Xml),
                HasSubstr(R"(<literal xmlns:its="http://www.w3.org/2005/11/its" its:version="2.0" )"
                          R"(xml:lang="he" its:dir="rtl">x</literal>)"));
    EXPECT_EQ(Term::literal("x", {}, "x:a--b").direction(), "");
    expect_error(ErrorKind::Source, {"triple term"},
                 [&] { read_results(with(R"({"type": "triple", "value": {}})")); });
}

}  // namespace
}  // namespace formsql::sparql
