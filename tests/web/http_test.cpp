// Tests of URLs, Link headers, request bodies and robots.txt.

#include "tests/support/expect.hpp"
#include "web/client/robots.hpp"
#include "web/http/message.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

TEST(Urls, ResolveAsInABrowser) {
    const std::string base = "http://h/a/b?x=/1";
    EXPECT_EQ(resolve_url(base, "?p=2#top"), "http://h/a/b?p=2");
    EXPECT_EQ(resolve_url(base, ""), base);
    EXPECT_EQ(resolve_url(base, " ../c d?q=\u00E9 "), "http://h/c%20d?q=%C3%A9");
    EXPECT_EQ(resolve_url(base, "c?q=\u00E9", "windows-1252"), "http://h/a/c?q=%E9");
    EXPECT_EQ(resolve_url(base, "//other:8/"), "http://other:8/");
    for (const char* link : {"file:///etc/hosts", "JavaScript:go()", "ftp://h/"})
        EXPECT_FALSE(resolve_url(base, link)) << link;
    EXPECT_TRUE(same_site("http://h/", "https://H/x"));
    EXPECT_FALSE(same_site("https://h/", "http://h/"));
    EXPECT_FALSE(same_site("http://h/", "http://h:81/"));
    EXPECT_EQ(without_credentials("http://me:pw@h/a@b"), "http://h/a@b");
}

TEST(LinkHeaders, GiveTheNextPage) {
    EXPECT_EQ(link_target(R"(</1>; rel=prev; title="a, <b>; rel=next", </3?a=1,2>; REL="last next")", "next"),
              "/3?a=1,2");
    EXPECT_FALSE(link_target("</1>; rel=nextish", "next"));
    EXPECT_EQ(link_target(R"(</b2>; rel=next; anchor="/b", </a2>; rel=next)", "next"), "/a2");
}

TEST(Bodies, AreEncodedAsTheirTypeSays) {
    const Fields fields{{"q", "a \"b\""},
                        {"n", "5", true},
                        {"in", "x", false, true},
                        {"/range/low", "1", true},
                        {"/range/high", "2", true}};
    EXPECT_EQ(encode_body(fields, BodyType::Json, "UTF-8").bytes,
              R"({"q":"a \"b\"","n":5,"in":["x"],"range":{"low":1,"high":2}})");
    EXPECT_EQ(encode_body({{"a b", "\u00E9&="}}, BodyType::Form, "windows-1252").bytes, "a+b=%E9%26%3D");
    const Body parts = encode_body({{"a\"", "1"}}, BodyType::Multipart, "UTF-8");
    const std::string boundary = parts.content_type.substr(parts.content_type.find('=') + 1);
    EXPECT_EQ(parts.bytes,
              fmt::format("--{0}\r\nContent-Disposition: form-data; name=\"a%22\"\r\n\r\n1\r\n--{0}--\r\n",
                          boundary));
}

TEST(Robots, TheLongestRuleOfOurGroupWins) {
    const Robots general(
        "User-agent: other\nDisallow: /\n\nUser-agent: *\nDisallow: /a\nAllow: /a/open\nDisallow: /*.csv$");
    EXPECT_FALSE(general.allow("/a/x"));
    EXPECT_TRUE(general.allow("/a/open?q=1"));
    EXPECT_FALSE(general.allow("/b/c.csv"));
    EXPECT_TRUE(general.allow("/b/c.csv?x"));
    EXPECT_TRUE(Robots("User-agent: *\nDisallow: /\nUser-agent: FormSQL\nDisallow:").allow("/x"));
}

TEST(Robots, AnEscapedStarOrDollarIsThatCharacter) {
    const Robots robots("User-agent: *\nDisallow: /a%2a\nDisallow: /b%24");
    EXPECT_TRUE(robots.allow("/about"));
    EXPECT_FALSE(robots.allow("/a*"));
    EXPECT_TRUE(robots.allow("/b"));
    EXPECT_FALSE(robots.allow("/b$x"));
}

}  // namespace
}  // namespace formsql
