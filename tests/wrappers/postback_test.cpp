// Tests of pagers that submit a form.

#include "tests/support/paged_source.hpp"
#include "tests/wrappers/read_shape.hpp"

namespace formsql {
namespace {

/// The request that a control of class `n` sends from a form with other buttons.
std::string sent_by(const std::string& control, const std::string& next = "'.n'") {
    const Page page = Shape{"rows = 'li'\nnext = " + next, "{name = 'a', select = ':scope'}"}.page(
        "<form action=/other><input name=z></form><form method=post><input type=submit name=find>"
        "<input type=hidden name=__VIEWSTATE value='a+b'><input name=q value=x><li>1</li>" +
        control + "</form>");
    if (!page.next_request) return page.next_page.value_or("nothing");
    return replace_all(page.next_request->url + " " + page.next_request->body.value_or(Body()).bytes,
                       " __VIEWSTATE=a%2Bb&q=x&", " ");
}

TEST(Postbacks, NameTheirTargetAndPressNoButton) {
    for (
        const char* control :
        {R"html(<a class=n href="javascript:__doPostBack(&#39;g$1&#39;,&#39;Page$Next&#39;)">)html",
         R"html(<a class=n href="javascript:__doPostBack(%27g$1%27,%20'Page\x24Next')">)html",
         R"html(<p class=n><a href=# onclick='__doPostBack("g$1", "Page$Next"); return false'>)html",
         R"html(<input class=n type=image name=i onclick="__doPostBack('g$1','Page$Next');return false">)html",
         R"html(<a class=n href='javascript:WebForm_DoPostBackWithOptions(new WebForm_PostBackOptions(
             "g$1", "Page$Next", true, "", "", false, true))'>)html"})
        EXPECT_EQ(sent_by(control), "http://h/list __EVENTTARGET=g%241&__EVENTARGUMENT=Page%24Next")
            << control;
    EXPECT_THAT(sent_by(R"html(<a href="javascript:__doPostBack('g','First')">|</a>
                               <a href="javascript:__doPostBack('g','Next')">|</a>)html",
                        "{select = 'a', pattern = 'Next'}"),
                testing::EndsWith("=Next"));
}

TEST(Postbacks, AButtonIsTheOnlyOnePressed) {
    EXPECT_EQ(sent_by("<button class=n name=p value=2 formaction=/to>"), "http://h/to p=2");
    EXPECT_EQ(sent_by("<p class=n><input type=image name=i>"), "http://h/list i.x=0&i.y=0");
    EXPECT_EQ(sent_by("<input type=submit name=b value=On>", "{select = 'input', pattern = 'On'}"),
              "http://h/list b=On");
    EXPECT_EQ(
        sent_by(R"html(<input class=n type=submit name=b value=On onclick='WebForm_DoPostBackWithOptions(
                  new WebForm_PostBackOptions("b", "", true, "", "to", false, false))'>)html"),
        "http://h/to b=On");
}

TEST(Postbacks, ADisabledControlIsTheEndAndAnUnknownScriptIsNot) {
    for (const char* control :
         {"<input class=n type=submit disabled>", "<a class='n aspNetDisabled'>Next</a>",
          "<fieldset disabled><p><button class=n>"})
        EXPECT_EQ(sent_by(control), "nothing") << control;
    for (const char* control : {"<input class=n type=button>", "<a class=n onclick='__doPostBack(grid, 2)'>",
                                "<a class=n onclick=\"__doPostBack('g', 'Page$' + 2)\">"})
        EXPECT_EQ(sent_by(control), "javascript:") << control;
}

class PostedPages : public PagedSource {
protected:
    /// `page_after` gives the page that a press of the button leads to. The site keeps the position itself,
    /// so every request is the same.
    void serve(const std::vector<std::string>& pages, const std::function<size_t(size_t)>& page_after) {
        describe("t",
                 "request = {url = '${TESTBED_SITE}/t', rate = 'unlimited'}\nresults = {rows = 'li', next = "
                 "'button'}\n"
                 "column = [{name = 'n', type = 'integer', select = ':scope'}]");
        site.answer_with([=, at = std::make_shared<size_t>()](const ServerRequest& request) {
            *at = has_field(request.fields(), "on") ? page_after(*at) : 0;
            ServerResponse response{"<form method=post><ul>" + pages.at(*at) +
                                    "</ul><button name=on>Next</button>"};
            response.headers = {{"ETag", "\"1\""}};
            return response;
        });
    }
};

TEST_F(PostedPages, AButtonThatIsNeverDisabledEndsAtARepeat) {
    serve({"<li>1<li>2", "<li>3<li>4", "<li>5"}, [](size_t at) { return std::min<size_t>(at + 1, 2); });
    for (int round = 0; round < 2; ++round) {
        EXPECT_EQ(rows("SELECT count(*), sum(n) FROM t"), (Rows{{5, 15}}));
        const std::vector<FakeSite::Entry> log = site.take_log();
        ASSERT_EQ(log.size(), 4U);
        EXPECT_EQ(find_header(log.front().request.headers, "If-None-Match"), std::nullopt);
        EXPECT_EQ(find_header(log.back().request.headers, "Referer"), site.url() + "/t");
        now += std::chrono::hours(25);
    }
}

TEST_F(PostedPages, AButtonThatDoesNothingOrLeadsBackIsAnError) {
    serve({"<li>1<li>2"}, [](size_t at) { return at; });
    refused("SELECT * FROM t", ErrorKind::Source, {"repeats an earlier one"});
    serve({"<li>1<li>2", "<li>3<li>4"}, [](size_t at) { return 1 - at; });
    refused("SELECT * FROM t", ErrorKind::Source, {"repeats an earlier one"});
    serve({"<li>1", "<li>2"}, [](size_t at) { return 1 - at; });
    refused("SELECT * FROM t", ErrorKind::Source, {"the same page has come"});
}

}  // namespace
}  // namespace formsql
