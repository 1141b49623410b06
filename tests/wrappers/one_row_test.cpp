// Tests of answers that are one row.

#include "tests/wrappers/read_shape.hpp"

namespace formsql {
namespace {

const Shape::Rows kAnvil{{4, "anvil"}};

TEST(OneRow, IsAJsonObjectOrAPartOfOne) {
    EXPECT_EQ(Shape{"format = 'json'\nrow = ''"}.rows(R"({"id": 4, "name": "anvil"})"), kAnvil);
    EXPECT_EQ(Shape{"format = 'json'\nrow = '/tool'"}.rows(R"({"tool": {"id": 4, "name": "anvil"}})"),
              kAnvil);
}

TEST(OneRow, AMissingOneNeedsEvidence) {
    const Shape shape{"format = 'json'\nrow = '/tool'"};
    for (const char* body : {"{}", R"({"tool": null})", R"({"tool": {}})", R"({"tool": []})",
                             R"({"tool": {"other": 1}})", R"({"tool": false})"})
        shape.expect_refusal(body, {"`row` finds nothing", "set `empty`"});
    const Shape by_null{shape.results + "\nempty = {select = '/tool', pattern = '^null$'}"};
    EXPECT_EQ(by_null.rows(R"({"tool": null})"), Shape::Rows());
    EXPECT_EQ(by_null.rows(R"({"tool": {"id": 4, "name": "anvil"}})"), kAnvil);
    const Shape by_flag{"format = 'json'\nrow = ''\nempty = {select = '/known', pattern = 'false'}"};
    EXPECT_EQ(by_flag.rows(R"({"id": 4, "known": false})"), Shape::Rows());
}

TEST(OneRow, AFailureIsNoRow) {
    const Shape shape{"format = 'json'\nrow = ''"};
    shape.expect_refusal(R"({"error": "worn out"})", {"worn out"});
    shape.expect_refusal(R"({"message": "worn out"})", {"worn out"});
    shape.expect_refusal(R"({"id": 4, "success": false, "message": "worn out"})", {"worn out"});
    shape.expect_refusal(R"({"id": 4, "name": "anvil", "errors": ["worn out"]})", {"worn out"});
    Shape{"format = 'xml'\nrow = ''"}.expect_refusal("<r><id>4</id><error>worn out</error></r>",
                                                     {"worn out"});
    Shape{"row = ''", "{name = 'name', select = 'h1'}"}.expect_refusal(
        "<title>404 Not Found | Tools</title><h1>Sorry</h1>", {"Sorry"});
}

TEST(OneRow, ItsOwnMembersAreData) {
    const Shape shape{"format = 'json'\nrow = ''", "{name = 'id'}, {name = 'error'}"};
    const Page page = shape.page(R"({"id": "a", "error": "jam", "status": "failed", "next": "/b"})");
    EXPECT_EQ(page.rows, (Shape::Rows{{"a", "jam"}}));
    EXPECT_THAT(page.signs, testing::IsEmpty());
    EXPECT_EQ(
        Shape{"format = 'json'\nrow = '/r/0'"}.page(R"({"r": [{"id": 4}], "has_more": true})").signs.size(),
        1U);
}

TEST(OneRow, IsAnXmlElement) {
    const std::string tool = "<tool><id>4</id><name>anvil</name></tool>";
    EXPECT_EQ(Shape{"format = 'xml'\nrow = ''"}.rows(tool), kAnvil);
    const Shape shape{"format = 'xml'\nrow = '/r/tool'"};
    EXPECT_EQ(shape.rows("<r>" + tool + "</r>"), kAnvil);
    shape.expect_refusal("<r/>", {"`row` finds nothing"});
    shape.expect_refusal("<r>" + tool + tool + "</r>", {"matches 2 elements", "`rows`"});
}

TEST(OneRow, InHtmlAHeadingIsALabel) {
    const Shape shape{"row = ''"};
    for (const char* body : {"<table><tr><th>ID:<td>4<tr><th>Name<td>anvil</table>",
                             "<table><tr><td>Sort<td>name<td>Id<td>4<tr><td>Name<td>anvil</table>",
                             "<dl><dt>Name<dt>Title<dd>anvil<dt>Id<dd>4</dl>",
                             "<table><tr><th>Name<th>Id<tr><td>anvil<td>4</table>"})
        EXPECT_EQ(shape.rows(body), kAnvil) << body;
    shape.expect_refusal("<table><tr><th>Name<th>Id<tr><td>a<td>4<tr><td>b<td>5</table>", {"has 2 values"});
    shape.expect_refusal("<p>Prove that you are human", {"none of the columns", "Prove that"});
}

TEST(OneRow, InHtmlALinkToTheNextRecordIsNoSign) {
    const Shape shape{"row = 'main'\nempty = '.gone'", "{name = 'name', select = 'h1'}"};
    const Page page = shape.page("<main><h1>anvil</h1><a rel=next href='/list/2'>Next</a></main>");
    EXPECT_EQ(page.rows, Shape::Rows{{"anvil"}});
    EXPECT_THAT(page.signs, testing::IsEmpty());
    EXPECT_EQ(shape.rows("<main><h1 class=gone>No such tool</h1></main>"), Shape::Rows());
}

TEST(OneRow, AMisuseIsRefused) {
    Shape{"row = 'p'\nrows = 'p'"}.expect_misuse({"not both"});
    Shape{"format = 'csv'\nrow = ''"}.expect_misuse({"JSON, HTML and XML"});
    Shape{"format = 'json'\nrow = '/a'\nempty = '/a'"}.expect_misuse({"finds the row itself"});
}

}  // namespace
}  // namespace formsql
