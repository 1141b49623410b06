// Tests that SELECT * has the endpoint's order of columns, whatever that is and whatever is cached.

#include "proxy/protocol.hpp"
#include "testbed/random.hpp"
#include "tests/proxy/proxy_fixture.hpp"

namespace formsql {
namespace {

/// The parameter is the order of the endpoint, which finds one solution for any query.
class ProxyColumns : public ProxyFixture, public testing::WithParamInterface<std::string> {
protected:
    ProxyColumns() {
        site.answer_with([](const ServerRequest& request) {
            return ServerResponse{
                answer_of_endpoint(value_of(request.fields(), "query"), sparql::ResultFormat::Json), 200,
                "application/sparql-results+json"};
        });
    }

    static std::string answer_of_endpoint(const std::string& text, sparql::ResultFormat format) {
        const sparql::Query read = sparql::read_query(text).value();
        sparql::Solutions solutions{read.variables, {{}}};
        if (GetParam() == "name") std::sort(solutions.variables.begin(), solutions.variables.end());
        if (GetParam() == "other") std::reverse(solutions.variables.begin(), solutions.variables.end());
        for (const sparql::Term& variable : solutions.variables)
            solutions.rows.front().push_back(
                sparql::Term::iri(fmt::format("x:{}", sparql::Solutions{read.variables}.column(variable))));
        return write_results(solutions, format);
    }

    /// Expects the endpoint's answer, and returns whether it came from the cache.
    bool is_hit(const std::string& text) {
        const ServerResponse response = query(text, "&format=csv");
        EXPECT_EQ(response.body,
                  answer_of_endpoint(std::string(kTestPrefix) + text, sparql::ResultFormat::Csv))
            << text;
        proxy->flush();
        return sent().empty();
    }
};

TEST_P(ProxyColumns, AreThoseOfTheEndpointUnderAnyNames) {
    EXPECT_FALSE(is_hit("SELECT * { ?m :p ?z ; :q ?b }"));
    EXPECT_FALSE(is_hit("SELECT * { ?m :p ?z OPTIONAL { ?m :q ?b } }"));
    Random random(test_seed());
    std::array<std::string, 3> names{"?a", "?B", "?c"};
    for (int i = 0; i < 12; ++i) {
        std::swap(names.front(), names.at(random.below(names.size())));
        if (i == 6) proxy.reset();
        EXPECT_TRUE(is_hit(fmt::format("SELECT * {{ {0} :p {1} ; :q {2} }}", names[0], names[1], names[2])));
        EXPECT_TRUE(is_hit(fmt::format("SELECT * {{ {0} :p {1} OPTIONAL {{ {0} :q {2} }} }}", names[0],
                                       names[1], names[2])));
    }
    EXPECT_EQ(is_hit("SELECT * { ?y :p ?x ; :q <x:2> }"), GetParam() != "other");
}

TEST_P(ProxyColumns, AreAskedForUntilTheirOrderIsKnown) {
    query("SELECT ?m ?z ?b { ?m :p ?z ; :q ?b }");
    sent();
    EXPECT_FALSE(is_hit("SELECT * { ?m :p ?z ; :q ?b }"));
    EXPECT_TRUE(is_hit("SELECT * { ?m :p ?z ; :q ?b }"));
}

INSTANTIATE_TEST_SUITE_P(Orders, ProxyColumns, testing::Values("appearance", "name", "other"),
                         [](const auto& order) { return order.param; });

}  // namespace
}  // namespace formsql
