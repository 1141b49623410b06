// Tests of columns whose values stand in headings above their rows.

#include "tests/support/paged_source.hpp"
#include "tests/wrappers/read_shape.hpp"

namespace formsql {
namespace {

Shape list_under(const std::string& keys) {
    return {"rows = 'li'", "{name = 'day', " + keys + "}, {name = 'act', select = ':scope'}"};
}

TEST(GroupedRows, AHeadingRowIsNoData) {
    const Shape::Rows wanted{{{}, 1, "a"}, {"Fri", 2, "b"}, {"Fri", 3, "c"}, {"Sun", 4, "d"}};
    const std::string table =
        "<table><tr><th>id<th>name<tr><td>1<td>a<tr class=g><td>Fri<td><tr><td>2<td>b<tr><td>3<td>c"
        "<tr class=g><td colspan=2>Sat<tbody><tr class=g><td>Sun<td><tbody><tr><td>4<td>d</table>";
    for (const std::string above : {"tr.g", ".g > :first-child"}) {
        const Shape shape{"rows = 'tr'", "{name = 'day', above = '" + above + "'}, " + Shape().columns};
        EXPECT_EQ(shape.rows(table), wanted) << above;
    }
}

TEST(GroupedRows, AHeadingEndsWithItsSection) {
    const Shape shape = list_under("above = 'h3'");
    EXPECT_EQ(
        shape.rows("<div><p><h3>Fri</h3></p><ul><li>a</ul><ul><li>b</ul></div><div><ul><li>c</ul></div>"),
        (Shape::Rows{{"Fri", "a"}, {"Fri", "b"}, {{}, "c"}}));
    EXPECT_EQ(shape.rows("<h3>Fri</h3><li>a</li><h4>Late</h4><li>b</li><h2>June</h2><li>c</li>"),
              (Shape::Rows{{"Fri", "a"}, {"Fri", "b"}, {{}, "c"}}));
    EXPECT_THAT(shape.page("<li>a").warnings, testing::ElementsAre(HasSubstr("`above`")));
}

TEST(GroupedRows, TheHeadingMayBeAroundTheRowsOrInTheFirst) {
    EXPECT_EQ(
        list_under("above = 'ul', attribute = 'id'").rows("<ul id=x></ul><ul id=y><li>a</ul><ol><li>b</ol>"),
        (Shape::Rows{{"y", "a"}, {{}, "b"}}));
    EXPECT_EQ(list_under("above = 'b'").rows("<li><b>Fri</b> a<li>b"),
              (Shape::Rows{{"Fri", "Fri a"}, {"Fri", "b"}}));
}

TEST(GroupedRows, AMisuseIsRefused) {
    list_under("above = 'h2', heading = 'Day'").expect_misuse({"not both"});
    Shape{"format = 'json'", "{name = 'a', above = 'h2'}"}.expect_misuse({"2/id"});
}

class GroupedPages : public PagedSource {
protected:
    /// Past the end, the site gives its last page again.
    void serve(const std::vector<std::string>& pages) {
        describe(
            "t",
            "request = {url = '${TESTBED_SITE}/t', rate = 'unlimited'}\n"
            "results = {rows = 'li', page = {field = 'p', size = 9}}\n"
            "column = [{name = 'day', above = 'h2', nullable = false}, {name = 'act', select = ':scope'}]");
        site.answer_with([pages](const ServerRequest& request) {
            return ServerResponse{
                pages[std::min(static_cast<size_t>(number(request, "p")), pages.size()) - 1]};
        });
    }
};

TEST_F(GroupedPages, AGroupRunsOnOverPages) {
    serve({"<h2>Fri</h2><li>a</li>", "<li>b</li><li>c</li>", "<li>d</li><li>e</li><li>f</li><h2>Sat</h2>",
           "<li>g</li><li>h</li><li>i</li><h2>Sun</h2><li>j</li>"});
    EXPECT_EQ(rows("SELECT day, min(act), count(*) FROM t GROUP BY day ORDER BY day"),
              (Rows{{"Fri", "a", 6}, {"Sat", "g", 3}, {"Sun", "j", 1}}));
}

TEST_F(GroupedPages, TheFirstRowsHaveNoHeadingToTakeOver) {
    serve({"<li>a</li><h2>Fri</h2><li>b</li>"});
    refused("SELECT * FROM t", ErrorKind::Source, {"day must have a value", "`above`"});
}

}  // namespace
}  // namespace formsql
