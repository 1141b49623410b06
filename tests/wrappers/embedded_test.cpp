// Tests of documents inside others: JSON in pages and callbacks, and HTML in JSON and XML.

#include "tests/wrappers/read_shape.hpp"
#include "web/formats/js_string.hpp"

namespace formsql {
namespace {

const std::string kOneTool = R"({"r": [{"id": 4, "name": "a  &amp; )]"}]})";
const Shape::Rows kOneToolRow{{4, "a  &amp; )]"}};

Shape json_in(const std::string& place) {
    return {"format = 'json'\nrows = '/r'\nembedded = " + place};
}

TEST(EmbeddedJson, IsReadAsItIsWritten) {
    EXPECT_EQ(json_in("'#s'").rows("<script>x</script><script id=s>" + kOneTool + "</script>"), kOneToolRow);
    EXPECT_EQ(json_in(R"({pattern = 'got\((.*)'})").rows("/**/got(\n" + kOneTool + "\n); log({});"),
              kOneToolRow);
    EXPECT_EQ(json_in("{select = 'script', pattern = 'state = (.*)'}")
                  .rows("<script>a = 1</script><script>state = " + kOneTool + "; b = {}</script>"),
              kOneToolRow);
    EXPECT_EQ(json_in("{select = 'p', attribute = 'data-s'}")
                  .rows("<p data-s='" + replace_all(kOneTool, "&", "&amp;") + "'>"),
              kOneToolRow);
    EXPECT_EQ(
        json_in(R"({pattern = 'parse\((.*)'})").rows("<html><script>JSON.parse('" + kOneTool + "')</script>"),
        kOneToolRow);
    EXPECT_EQ(json_in("'/d'").rows(R"({"d": "{\"r\": [{\"id\": 4}]}"})"), (Shape::Rows{{4, {}}}));
}

TEST(EmbeddedJson, APageWithoutItIsNoResult) {
    const Shape shape = json_in("'#s'\nempty = '.none'");
    shape.expect_refusal("<title>Wait</title><p>Are you a robot?", {"nothing matches `embedded`", "a robot"});
    shape.expect_refusal("<script id=s>{\"r\": [</script>", {"`embedded`", "not JSON"});
    shape.expect_refusal(R"(<script id=s>{"r": [], "error": "worn out"}</script>)", {"worn out"});
    EXPECT_EQ(shape.rows("<p class=none>No tools"), Shape::Rows());
    const PageExpectation later{.signature = "", .may_be_past_the_end = true};
    for (const Shape& paged : {shape, json_in(R"({pattern = 'got\((.*)'})")}) {
        expect_error(ErrorKind::Source, {"`embedded`"}, [&] {
            read_page(paged.description(), {"http://h/", 200, {}, "<p>Please sign in"}, later);
        });
    }
}

TEST(EmbeddedJson, LocatorsAndSignsReachBothDocuments) {
    const std::string body =
        R"(<script>{"r": [{"id": 4}], "n": 9, "on": false}</script><a rel=next href='?p=2'>)";
    const Page page = json_in("'script'\ntotal = '/n'\nnext = 'a'\nmore = '/on'").page(body);
    EXPECT_EQ(page.total, 9);
    EXPECT_EQ(page.next_page, "http://h/list?p=2");
    EXPECT_EQ(page.more, false);
    EXPECT_EQ(json_in("'script'").page(body).signs.size(), 1U);
    EXPECT_EQ(json_in("'script'").page(R"(<script>{"r": [], "has_more": true}</script>)").signs.size(), 1U);
}

TEST(EmbeddedJson, SeveralElementsAreLinesOrAnError) {
    const std::string body = "<script>{\"id\":\n4}</script><script>{\"id\": 5}</script>";
    json_in("'script'").expect_refusal(body, {"matches 2 elements", "jsonl"});
    EXPECT_EQ(Shape{"format = 'jsonl'\nembedded = 'script'"}.rows(body).size(), 2U);
}

TEST(EmbeddedHtml, GivesRowsWithTheJsonAsTheirEnvelope) {
    const Shape shape{"rows = 'tr'\nembedded = '/html'\ntotal = '/n'", "{name = 'name', select = 'td'}"};
    const Page page = shape.page(R"({"html": "<tr><td>K\u00f6ln</td></tr>", "n": 2, "has_more": true})");
    EXPECT_EQ(page.rows, Shape::Rows{{"Köln"}});
    EXPECT_EQ(page.total, 2);
    EXPECT_EQ(page.signs.size(), 1U);
    EXPECT_EQ(shape.rows(R"({"html": ""})"), Shape::Rows());
    shape.expect_refusal(R"({"html": "", "success": false, "message": "worn out"})", {"worn out"});
    shape.expect_refusal(R"({"html": "<p>Please sign in"})", {"nothing matches `rows`"});
    shape.expect_refusal(R"({"html": null})", {"nothing matches `embedded`"});
}

TEST(Markup, OnlyItsTextIsRead) {
    const std::string columns =
        "{name = 'id', type = 'integer', markup = true, without = 'sup'}, {name = 'name', markup = true}";
    const Shape::Rows wanted{{4, "a < b c"}};
    const Shape json{"format = 'json'", columns};
    EXPECT_EQ(json.rows(R"([{"id": "<b>4</b><sup>2</sup>", "name": "<p>a &lt;  b<p>c<script>d</script>"}])"),
              wanted);
    EXPECT_EQ(json.rows(R"([{"id": 4, "name": "<br>"}])"), (Shape::Rows{{4, {}}}));
    const Shape xml{"format = 'xml'\nrows = '/r'", columns};
    EXPECT_EQ(xml.rows("<r><id>&lt;b>4</id><name><![CDATA[a &lt; b<br>c]]></name></r>"), wanted);
    EXPECT_EQ(xml.rows("<r><id>4</id><name><div>a &lt; b<br/>c</div></name></r>"), wanted);
}

TEST(EmbeddedJson, AMisuseIsRefused) {
    json_in("'header:X'").expect_misuse({"looks in the body"});
    json_in("{pattern = 'a', attribute = 'b'}").expect_misuse({"CSS selector"});
    Shape{"rows = 'tr'\nembedded = '#state'"}.expect_misuse({"format = \"json\""});
    Shape{"rows = 'tr'", "{name = 'a', markup = true}"}.expect_misuse({"'markup' is for"});
}

TEST(ScriptStrings, HaveTheEscapesOfJavaScript) {
    std::string_view rest = R"('a\'"\x24\u00f6\ud83d\ude00\$\\\n', b)";
    EXPECT_EQ(take_js_string(rest), "a'\"$ö\U0001F600$\\\n");
    EXPECT_EQ(rest, ", b");
    for (std::string_view text : {"", "b", "'open", "'open\\", "'\\xZZ'"})
        EXPECT_EQ(take_js_string(text), std::nullopt) << text;
}

}  // namespace
}  // namespace formsql
