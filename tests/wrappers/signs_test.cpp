// Tests of what counts as a sign of more rows or of a failure, and what does not.

#include "tests/support/expect.hpp"
#include "web/html/html_page.hpp"
#include "wrappers/extract/signs/data_signs.hpp"
#include "wrappers/extract/signs/json_envelope.hpp"
#include "wrappers/extract/signs/pager_link.hpp"

namespace formsql {
namespace {

std::vector<EnvelopeMember> envelope_with(const std::string& members) {
    return envelope_of(JsonText(R"({"r": [{"next": "/x", "error": "x"}], )" + members + "}").root(), "/r");
}

/// The lines that would read the signs among these members.
std::string lines_for(const std::string& members) {
    std::vector<std::string> lines;
    for (const Sign& sign : signs_in(envelope_with(members), true)) {
        if (sign.kind != Sign::Kind::End) lines.push_back(sign.line);
    }
    return replace_all(join(lines, "; "), "\"", "'");
}

TEST(Signs, AreFoundUnderTheirUsualNames) {
    EXPECT_EQ(lines_for(R"("has_more": true)"), "more = '/has_more'");
    EXPECT_EQ(lines_for(R"("last": false, "totalPages": 3)"),
              "more = { select = '/last', pattern = 'false' }; pages = '/totalPages'");
    EXPECT_EQ(lines_for(R"("pageInfo": {"hasNextPage": true, "endCursor": "c"})"),
              "more = '/pageInfo/hasNextPage'; cursor = { field = '...', select = '/pageInfo/endCursor' }");
    EXPECT_EQ(lines_for(R"("@odata.nextLink": "https://h/2")"), "next = '/@odata.nextLink'");
    EXPECT_EQ(lines_for(R"("_links": {"next": {"href": "/2"}})"), "next = '/_links/next/href'");
    EXPECT_EQ(lines_for(R"("links": [{"rel": "self", "href": "/1"}, {"rel": "next", "href": "/2"}])"),
              "next = '/links/1/href'");
    EXPECT_EQ(lines_for(R"("total": {"value": 9}, "after": "t3_x")"),
              "total = '/total/value'; cursor = { field = '...', select = '/after' }");
    EXPECT_EQ(signs_in(Headers{{"X-Total-Count", "9"}}).at(0).line, R"(total = "header:X-Total-Count")");
}

TEST(Signs, AreNotSeenWhereThereAreNone) {
    for (const char* members :
         {R"("has_more": false, "next_cursor": "c")", R"("next": null, "cursor": "echo")",
          R"("next_page": 0)", R"("after": "2024-01-01T00:00Z", "offset": 20)",
          R"("owner": {"followers": {"totalCount": 90}})",
          R"("next_update": "tomorrow", "more": "http://h/about")", R"("links": {"next": {"href": null}})",
          R"("tags": {"nodes": [], "pageInfo": {"hasNextPage": true}})"})
        EXPECT_EQ(lines_for(members), "") << members;
}

TEST(Signs, AFailureGivesTheSitesMessage) {
    EXPECT_EQ(failure_in(envelope_with(R"("errors": [{"message": "denied"}])"), true), "errors: denied");
    EXPECT_EQ(failure_in(envelope_with(R"("success": false, "message": "later")"), false),
              "success: false; later");
    EXPECT_EQ(failure_in(envelope_with(R"("status": "OVER_QUERY_LIMIT")"), false),
              "status: OVER_QUERY_LIMIT");
    EXPECT_EQ(failure_in(envelope_with(R"("status": "ZERO_RESULTS")"), false), std::nullopt);
    EXPECT_EQ(failure_in(envelope_with(R"("responseHeader": {"partialResults": true})"), true),
              "partialResults: true");
    for (const char* members : {R"("error": null)", R"("error": false)", R"("errors": [])", R"("errors": 3)",
                                R"("error": {"code": 0, "message": "OK"})", R"("stats": {"error": 0.5})"})
        EXPECT_EQ(failure_in(envelope_with(members), true), std::nullopt) << members;
}

bool has_pager(const std::string& url, const std::string& html) {
    HttpResponse response{.url = "http://h" + url, .status = 200, .body = html};
    return pager_link_in(HtmlPage(response).document(), "http://h" + url, true).has_value();
}

TEST(Signs, APagersLinkLeadsToTheSameSearch) {
    EXPECT_TRUE(has_pager("/t?q=a", "<a href='?q=a&page=2'>Next &raquo;</a>"));
    EXPECT_TRUE(has_pager("/t/page/2/", "<link rel=next href='/t/page/3/'>"));
    EXPECT_TRUE(has_pager("/t", "<a href='/t/2'>2</a>"));
    EXPECT_TRUE(has_pager("/t", "<a href=\"javascript:__doPostBack('g','Page$2')\">2</a>"));
    EXPECT_TRUE(has_pager("/t", "<a href='/t;jsessionid=A?page=2'><img alt='Next page'></a>"));
    EXPECT_TRUE(has_pager("/search", "<a href='/results?page=2'>&raquo;</a>"));
    EXPECT_FALSE(has_pager("/t?month=3", "<a href='?month=4&page=2'>Next</a>"));
    EXPECT_FALSE(has_pager("/tables/2023", "<a rel=next href='/tables/2024'>Next</a>"));
    EXPECT_FALSE(has_pager("/intro.html", "<link rel=next href='usage.html'>"));
    EXPECT_FALSE(has_pager("/t", "<a href='?page=1'>Next</a><a href='#'>Next</a>"));
    EXPECT_FALSE(
        has_pager("/t?page=3", "<a href='?page=3'>Next</a><li class=disabled><a href='?page=4'>Next</a>"));
}

}  // namespace
}  // namespace formsql
