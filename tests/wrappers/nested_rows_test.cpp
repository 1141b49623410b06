// Tests of how rows are read from maps, from nested lists and from JSON Lines.

#include "tests/wrappers/read_shape.hpp"

namespace formsql {
namespace {

const Shape kStops{"format = 'json'\nrows = '/trips/*/stops'",
                   "{name = 'trip', select = '2/id'}, {name = 'at'}"};
const Shape kByKey{"format = 'json'\nrows = '/*'", "{name = 'key', select = '0#'}, {name = 'name'}"};
const Shape kLines{"format = 'jsonl'"};

std::string trips(const std::string& list) {
    return R"({"trips": [)" + list + "]}";
}

TEST(NestedRows, HaveTheValuesOfTheirParentsAndCountAsThey) {
    const Page page = kStops.page(trips(R"({"id": "a", "stops": [{"at": "x"}, {"at": "y"}]}, {"id": "b"},
        {"id": "c", "stops": null}, {"id": "d", "stops": []}, {"stops": [{"at": "x"}]})"));
    EXPECT_EQ(page.rows, (Shape::Rows{{"a", "x"}, {"a", "y"}, {{}, "x"}}));
    EXPECT_EQ(page.length(), 5);
    EXPECT_FALSE(page.missing_rows);
}

TEST(NestedRows, ItemsNamesTheLevelThatCounts) {
    const auto length_by = [](const std::string& items) {
        return Shape{"format = 'json'\nrows = '/*/*/r'\n" + items, "{name = 'n', select = '0'}"}
            .page(R"({"a": [{"r": [1, 2]}, {"r": [3]}], "b": [{"r": [4]}]})")
            .length();
    };
    EXPECT_EQ(length_by(""), 2);
    EXPECT_EQ(length_by("items = ''"), 2);
    EXPECT_EQ(length_by("items = '/*'"), 3);
    EXPECT_EQ(length_by("items = '/*/*/r'"), 4);
}

TEST(NestedRows, AreInXmlAndHtmlToo) {
    const Shape xml{"format = 'xml'\nrows = '/r/trip/stop'\nitems = '/r/trip'",
                    "{name = 'trip', select = '../@id'}, {name = 'at', select = '.'}"};
    const Page page = xml.page(
        "<r><trip id='a'><next>b</next><stop>x</stop><stop>y</stop></trip><trip/><trip/>"
        "<trip id='b'><stop>z</stop></trip></r>");
    EXPECT_EQ(page.rows, (Shape::Rows{{"a", "x"}, {"a", "y"}, {"b", "z"}}));
    EXPECT_EQ(page.length(), 4);
    EXPECT_THAT(page.signs, testing::IsEmpty());
    const Shape deep{"format = 'xml'\nrows = '//stop'",
                     "{name = 'a', select = '../../@n'}, {name = 'b', select = '/r/@n'}"};
    EXPECT_EQ(deep.rows("<r n='0'><d n='1'><t><stop/></t><t><stop/></t></d><d n='2'><t><stop/></t></d></r>"),
              (Shape::Rows{{"1", "0"}, {"1", "0"}, {"2", "0"}}));
    const Shape html{"rows = 'li'\nitems = 'ul'", "{name = 'at', select = ':scope'}"};
    EXPECT_EQ(html.page("<ul></ul><ul><li>x<li>y</ul><ul></ul>").length(), 3);
    html.expect_refusal("<ol><li>x</ol>", {"`items`"});
}

TEST(NestedRows, AListThatIsCutShortIsAnError) {
    kStops.expect_refusal(trips(R"({"stops": [{"at": "x"}], "has_more": true})"),
                          {"/trips/0/has_more is true"});
    const Shape wrapped{"format = 'json'\nrows = '/trips/*/stops/nodes'", "{name = 'at'}"};
    const auto with = [](const std::string& members) {
        return trips(R"({"total": 90, "next": "b", "done": false, "stops": {"nodes": [{"at": "x"}], )" +
                     members + "}}");
    };
    wrapped.expect_refusal(with(R"("pageInfo": {"hasNextPage": true})"),
                           {"/trips/0/stops/pageInfo/hasNextPage"});
    wrapped.expect_refusal(with(R"("totalCount": 2)"), {"totalCount is 2"});
    EXPECT_THAT(wrapped.page(with(R"("total": 2)")).warnings,
                testing::ElementsAre(HasSubstr("may have more")));
    EXPECT_THAT(wrapped.page(with(R"("totalCount": 1, "next": null)")).warnings, testing::IsEmpty());
    EXPECT_EQ(
        (Shape{wrapped.results + "\nmore = false", wrapped.columns}).rows(with(R"("totalCount": 2)")).size(),
        1U);
}

TEST(NestedRows, TheEnvelopeIsStillRead) {
    EXPECT_EQ(kStops.page(R"({"trips": [{"stops": []}], "has_more": true})").signs.size(), 1U);
    kStops.expect_refusal(R"({"trips": [], "error": "strike"})", {"strike"});
    kStops.expect_refusal(trips(R"({"stops": [{"at": "x"}]}, {"error": "strike"})"), {"strike"});
    kStops.expect_refusal(R"({"trips": null})", {"nothing matches `rows`"});
    kStops.expect_refusal(trips(R"({"stops": "later"})"), {"/trips/0/stops is 'later'"});
    kStops.expect_refusal(trips(R"({"id": "a", "stops": [{"place": "x"}]})"),
                          {"none has any of the columns"});
}

TEST(Maps, GiveARowForEachMember) {
    const Page page =
        kByKey.page(R"({"7": {"name": "x", "next": "8"}, "8": null, "ids": [7, 8], "count": 1})");
    EXPECT_EQ(page.rows, (Shape::Rows{{"7", "x"}}));
    EXPECT_THAT(page.signs, testing::ElementsAre(testing::Field(&Sign::what, "/count is 1")));
    EXPECT_EQ(kByKey.rows("{}"), Shape::Rows());
    EXPECT_EQ(kByKey.rows(R"({"*": [{"name": "x"}], "b": {"name": "y"}})"), (Shape::Rows{{"0", "x"}}));
    const Shape values{kByKey.results, "{name = 'key', select = '0#'}, {name = 'value', select = '0'}"};
    EXPECT_EQ(values.rows(R"({"error": 2, "b": null})"), (Shape::Rows{{"error", "2"}, {"b", {}}}));
    EXPECT_EQ(values.rows(R"({"a": ["x"], "b": null})"), (Shape::Rows{{"0", "x"}}));
    values.expect_refusal(R"({"error": "strike"})", {"strike"});
}

TEST(Maps, AMessageIsNoEntry) {
    kByKey.expect_refusal(R"({"message": "strike"})", {"strike"});
    kByKey.expect_refusal(R"({"7": {"name": "x"}, "error": {"text": "strike"}})", {"strike"});
    const std::string named = R"({"error": {"name": "Closed", "message": "strike"}})";
    kByKey.expect_refusal(named, {"strike"});
    EXPECT_EQ((Shape{kByKey.results + "\nerror = false", kByKey.columns}).rows(named).size(), 1U);
    const Page page = kByKey.page(R"({"7": {"name": "x"}, "meta": {"has_more": true}})");
    EXPECT_EQ(page.rows.size(), 1U);
    EXPECT_EQ(page.signs.size(), 1U);
}

TEST(Lines, ALineAboutTheOthersIsNoRow) {
    const Page page =
        Shape{"format = 'jsonl'\ntotal = '/n'"}.page("{\"n\": 1}\n{\"id\": 4}\n{\"has_more\": true}");
    EXPECT_EQ(page.rows, (Shape::Rows{{4, {}}}));
    EXPECT_EQ(page.total, 1);
    EXPECT_EQ(page.signs.size(), 1U);
    EXPECT_THAT(kLines.page("{\"id\": 4}\n{\"other\": 1}").warnings,
                testing::ElementsAre(HasSubstr("row of NULLs")));
    EXPECT_EQ(kLines.rows(""), Shape::Rows());
    EXPECT_EQ(
        Shape{"format = 'jsonl'\nrows = '/r'"}.rows("{\"r\": {\"id\": 4}}\n{\"r\": [{\"id\": 5}]}").size(),
        2U);
}

TEST(Lines, AnErrorAmongThemFailsTheSearch) {
    kLines.expect_refusal("{\"id\": 4}\n{\"error\": \"strike\"}\n{\"id\": 5}\n", {"strike"});
    kLines.expect_refusal("{\"id\": 4}\n{\"id\": 5, \"error\": \"strike\"}\n", {"strike"});
    kLines.expect_refusal("{\"id\": 4}\n{\"ok\": false}\n", {"ok: false"});
    kLines.expect_refusal(R"({"message": "strike", "info": "see the notice"})", {"strike"});
    EXPECT_EQ(kLines.rows("{\"id\": 4}\n{\"message\": \"done\", \"count\": 1}").size(), 1U);
    Shape{"format = 'jsonl'\nerror = '/why'"}.expect_refusal("{\"why\": \"strike\"}\n{\"id\": 4}",
                                                             {"strike"});
    EXPECT_EQ(kLines.rows(R"({"id": 4, "name": "x", "error": "jam"})").size(), 1U);
}

TEST(NestedRows, AMisuseIsRefused) {
    Shape{kStops.results + "\nitems = '/other'"}.expect_misuse({"part of 'rows'"});
    Shape{"format = 'csv'\nitems = 'a'"}.expect_misuse({"'items' needs 'rows'"});
    Shape{kStops.results + "\ntotal = '1/n'"}.expect_misuse({"begins with a slash"});
    Shape{kStops.results, "{name = 'a', select = '2id'}"}.expect_misuse({"\"/2id\""});
}

}  // namespace
}  // namespace formsql
