// Tests that an answer which breaks off is never cached.

#include "proxy/graph_syntax.hpp"

#include "tests/proxy/proxy_fixture.hpp"

namespace formsql {
namespace {

using sparql::is_whole_graph;

/// A document, as the pieces after which it is complete.
struct GraphSample {
    std::string type;
    std::vector<std::string> pieces;
};

const std::vector<GraphSample> kGraphSamples{
    {"application/n-triples", {"<x:a> <x:p> \"1. \\\" .\"@en .", "\n_:b <x:p> <x:\\u00C5.> ."}},
    {"application/n-quads", {"<x:a> <x:p> \"1\"^^<x:t> <x:g> .", "\n_:b <x:p> <x:c> ."}},
    {"Text/Turtle; charset=UTF-8",
     {"@prefix n: <x:> .", "\nn:a a n:T ; n:p [ n:q ( 1 'b' ) ] , \"\"\"c .\n\"\"\" ."}},
    {"text/turtle",
     {"PREFIX n: <x:>", "\nBASE <x:>", "\nn:å.b n:c\\.d <<( n:a n:p 'x'@he--rtl )>>, -15e3 {| n:q 1 |} ."}},
    {"application/trig", {"<x:g> { <x:a> <x:p> true . }"}},
    {"application/rdf+xml",
     {"<?xml version='1.0'?>\n<r:RDF xmlns:r='x:'><r:Description r:about='x:a'/></r:RDF>"}},
    {"application/ld+json", {R"([{"@id": "x:a", "x:p": [{"@value": "]"}]}])"}}};

TEST(GraphSyntax, ADocumentIsWholeOnlyWhereAStatementEnds) {
    for (const auto& [type, pieces] : kGraphSamples) {
        std::string text;
        for (const std::string& piece : pieces) {
            for (size_t size = 2; size < piece.size(); ++size)
                EXPECT_FALSE(is_whole_graph(type, text + piece.substr(0, size)))
                    << text << piece.substr(0, size);
            text += piece;
            EXPECT_TRUE(is_whole_graph(type, text + "\n")) << text;
            for (const char* message : {"\nTimeout", "\norg.example.Failure: out of memory\n",
                                        "\nThe query was cancelled.", "\n## cancelled ##\n"})
                EXPECT_FALSE(is_whole_graph(type, text + message)) << text << message;
        }
    }
}

TEST(GraphSyntax, AnEmptyGraphIsWholeAndAnUnknownFormatIsNot) {
    EXPECT_TRUE(is_whole_graph("text/turtle", ""));
    EXPECT_TRUE(is_whole_graph("text/plain", "# Empty NT\n"));
    EXPECT_FALSE(is_whole_graph("application/rdf+xml", ""));
    for (const char* type : {"", "text/html", "application/xhtml+xml", "application/x-binary-rdf"})
        EXPECT_FALSE(is_whole_graph(type, "<html/>")) << type;
}

TEST(GraphSyntax, BracketsMayNestToAnyDepth) {
    const std::string opened = "<x:a> <x:p> " + std::string(100'000, '(');
    EXPECT_FALSE(is_whole_graph("text/turtle", opened + " ."));
    EXPECT_TRUE(is_whole_graph("text/turtle", opened + std::string(100'000, ')') + " ."));
}

TEST_F(ProxyFixture, AnAnswerThatBreaksOffIsPassedOnAndNotKept) {
    const std::vector<std::array<std::string, 3>> cases{
        {"CONSTRUCT WHERE { ?a :p ?b }", "text/turtle", "<x:a> <x:p> <x:b> .\n<x:b> <x:p> <x:c> .\n"},
        {"SELECT ?a { ?a :p :b }", "application/sparql-results+json",
         R"({"head": {"vars": ["a"]}, "results": {"bindings": []}})"}};
    for (const auto& [text, type, whole] : cases) {
        for (const std::string& body : {whole.substr(0, whole.size() - 3), whole + "Timeout", whole}) {
            site.answer_with([response = ServerResponse{body, 200, type}](const ServerRequest& /*request*/) {
                return response;
            });
            EXPECT_EQ(query(text).body, body);
        }
        EXPECT_EQ(header(query(text), "Cache-Status"), "formsql; hit");
    }
}

}  // namespace
}  // namespace formsql
