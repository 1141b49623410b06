// Tests of which part of a site's answer an error quotes.

#include "web/client/excerpt.hpp"

#include "tests/support/expect.hpp"

namespace formsql {
namespace {

std::string excerpt(const std::string& body) {
    return excerpt_of(HttpResponse{.url = "http://h/", .status = 400, .body = body});
}

TEST(Excerpts, OfJsonAreItsMessages) {
    EXPECT_EQ(excerpt(R"({"id": "7", "message": "Bad day", "documentation_url": "http://h"})"), "Bad day");
    EXPECT_EQ(excerpt(R"({"errors": [{"message": "No field x", "path": ["a"]}, {"message": "No field x"}]})"),
              "No field x");
    EXPECT_EQ(excerpt(R"([{"message": [{"key": "Invalid", "value": "No such land"}]}])"),
              "Invalid: No such land");
    EXPECT_EQ(excerpt(R"({"day": ["Enter a date."]})"), R"({"day":["Enter a date."]})");
}

TEST(Excerpts, OfMarkupAreItsText) {
    EXPECT_EQ(excerpt("<title>Shop</title><style>p{}</style><nav>Home</nav><p role=alert>Too &amp; many"),
              "Shop: Too & many");
    EXPECT_EQ(excerpt("<title>Busy</title><h1>Busy</h1><p>Come back"), "Busy Come back");
    EXPECT_EQ(excerpt("<?xml version='1.0'?><Error><Code>Slow</Code><Text>Wait</Text></Error>"), "Slow Wait");
}

TEST(Excerpts, AreOneShortLineOrNothing) {
    EXPECT_EQ(excerpt(" over\n quota "), "over quota");
    EXPECT_EQ(excerpt("{not json"), "{not json");
    EXPECT_EQ(excerpt(std::string(5000, 'x')).size(), 303U);
    EXPECT_EQ(quotation(excerpt("")), "");
}

}  // namespace
}  // namespace formsql
