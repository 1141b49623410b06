// Tests of sources that are asked in GraphQL.

#include "web/formats/graphql.hpp"

#include "tests/support/paged_source.hpp"
#include "web/formats/json.hpp"

namespace formsql {
namespace {

TEST(GraphqlQueries, DeclareVariables) {
    const GraphqlQuery query = GraphqlQuery::read(R"(# mutation { ($no: Int!
        fragment F on Part { id }
        query Parts($a: Int!, $b: [String!] = ["$c: }\""], $d: [ID]! $e: In! = {f: """ \""" ) """}) @live(x: $a) { ...F })");
    std::string found;
    for (const GraphqlVariable& variable : query.variables)
        found += variable.name + ":" + variable.type + (variable.is_required ? "! " : " ");
    EXPECT_EQ(found, "a:Int! b:String d:ID! e:In ");
    EXPECT_THAT(GraphqlQuery::read("{ parts(a: $b) { id } }").variables, testing::IsEmpty());
}

TEST(GraphqlQueries, MustBeOneWholeQuery) {
    for (const auto& [text, word] : std::map<std::string, std::string>{{"mutation { a }", "give a query"},
                                                                       {"{ a } { b }", "2 operations"},
                                                                       {"", "0 operations"},
                                                                       {"query { a", "closing '}'"},
                                                                       {"query($a: Int} { a }", "stray"},
                                                                       {"query Parts", "no { fields }"},
                                                                       {"{ a(b: \"c) }", "closing quote"}}) {
        expect_error(ErrorKind::Usage, {word}, [given = text] { GraphqlQuery::read(given); });
    }
}

class GraphqlSources : public PagedSource {
protected:
    std::vector<std::string> variables_sent() {
        std::vector<std::string> all;
        for (const FakeSite::Entry& entry : site.take_log())
            all.push_back(JsonText(entry.request.body).root().find("variables").value().text());
        return all;
    }
};

TEST_F(GraphqlSources, SendEachVariableAsItsDeclaredType) {
    source(
        "graphql = 'query($n: ID, $after: Int, $first: Int!, $where: Filter) { r }'\nfields = {first = '2'}",
        "cursor = {field = 'after', select = '/end'}\nmore = '/goes_on'",
        "op = {'>=' = 'n'}\n[[column]]\nname = 'tag'\nop = {in = '/where/tags'}");
    site.answer_with([](const ServerRequest& request) {
        return request.body.find("\"after\"") == std::string::npos
                   ? numbers(1, 2, R"(, "end": "2", "goes_on": true)")
                   : numbers(3, 3, R"(, "end": "3", "goes_on": false)");
    });
    rows(R"(SELECT n FROM t WHERE n >= 1 AND tag = '") { x }')");
    EXPECT_THAT(variables_sent(),
                testing::ElementsAre(R"({"first":2,"n":"1","where":{"tags":["\") { x }"]}})",
                                     R"({"first":2,"n":"1","where":{"tags":["\") { x }"]},"after":2})"));
}

TEST_F(GraphqlSources, FailOnErrorsBesideTheData) {
    source("graphql = '{ r }'");
    site.answer_with(
        [](const ServerRequest&) { return numbers(1, 2, R"(, "errors": [{"message": "too deep"}])"); });
    refused("SELECT n FROM t", ErrorKind::Source, {"too deep"});
    EXPECT_THAT(variables_sent(), testing::ElementsAre("{}"));
}

TEST_F(GraphqlSources, MistakesNameTheLineAndTheFix) {
    const std::vector<std::vector<std::string>> mistakes{
        {"graphql = 'query($least: Int) { r }'", "", "op = {'>=' = 'laest'}", "t.toml:12",
         "did you mean 'least'"},
        {"graphql = '{ r }'", "cursor = {field = 'after', select = '/e'}", "", "t.toml:8",
         "no variable $after"},
        {"graphql = 'query($n: Int!) { r }'", "", "op = {'=' = 'n'}", "t.toml:3", "$n is required"},
        {"graphql = '{ r }'\nmethod = 'GET'", "", "", "t.toml:3", "posted as JSON"},
        {"graphql = 'mutation { r }'", "", "", "t.toml:3", "give a query"},
    };
    for (const std::vector<std::string>& mistake : mistakes) {
        source(mistake[0], mistake[1], mistake[2]);
        refused("SELECT n FROM t", ErrorKind::Usage, {mistake[3], mistake[4]});
    }
}

}  // namespace
}  // namespace formsql
