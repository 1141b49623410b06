// Tests of how rows are extracted from HTML, JSON, XML and CSV pages.

#include "base/text/strings.hpp"
#include "tests/support/expect.hpp"
#include "wrappers/extract/page.hpp"
#include "wrappers/loader/load_description.hpp"

namespace formsql {
namespace {

using Rows = std::vector<Row>;

/// Extracts a page from `body`. `results` holds the keys of [results]. `a` and `b` hold further keys for a
/// text column and an integer column.
Page read(const std::string& results, std::string body, const std::string& a = "", const std::string& b = "",
          Headers headers = {}) {
    const std::string toml = fmt::format(
        "[request]\nurl = 'http://h/'\n[results]\n{}\n[[column]]\nname = 'a'\n{}\n[[column]]\nname = "
        "'b'\ntype = 'integer'\n{}",
        results, a, b);
    return read_page(parse_description("t", toml, "t.toml"),
                     {"http://h/list", 200, std::move(headers), std::move(body)});
}

void expect_unreadable(const std::string& results, const std::string& body,
                       const std::vector<std::string>& words) {
    EXPECT_THAT(expect_error(ErrorKind::Source, words, [&] { read(results, body); }),
                HasSubstr("http://h/list"));
}

TEST(HtmlResults, ColumnsAreFoundByHeadingWhereverTheyStand) {
    const Rows expected{{"007", 1200}, {{}, {}}};
    EXPECT_EQ(read("rows = 'tr'",
                   "<table><tr><th>#<th>B<th>a<tr><th>1<td>1,200<td>007<tr><th>#<th>B<th>a<tr><td>2<td>&nbsp;"
                   "</table>")
                  .rows,
              expected);
    EXPECT_EQ(
        read("rows = 'tr'", "<table><tr><td>A<td><a>B</a> <i>sort</i><tr><td>007<td>1200<tr><td><td></table>")
            .rows,
        expected);
}

TEST(HtmlResults, OnlyDataRowsCount) {
    EXPECT_EQ(read("rows = 'tr'", "<table><thead><tr><th>a<th>b<tr><td>x<td>1</table>").rows,
              (Rows{{"x", 1}}));
    EXPECT_EQ(read("rows = 'tr'",
                   "<table><tr><th>a<th>b<tr><td><table><tr><td>x<td>y</table><td><span style='display: "
                   "none'>7</span>1<tr><th colspan=2>Europe<tr></tr>"
                   "<tr><th>z<th>2<tr><th>b<th>a<tr><td>3<td>w<tfoot><tr><td>6<td>all</table>")
                  .rows,
              (Rows{{"x y", 1}, {"z", 2}, {"w", 3}}));
    EXPECT_EQ(
        read("rows = 'tr'\nempty = '.e'", "<table><tr><th>a<th>b<tr><td colspan=2 class=e>No results</table>")
            .rows,
        Rows());
}

TEST(Links, OneThatNeedsAScriptIsNotTakenForTheEnd) {
    const auto next_page = [](const std::string& link) {
        return read("rows = 'tr'\nempty = 'body'\nnext = '.n'", link).next_page;
    };
    EXPECT_EQ(next_page("<a class=n onclick='go(2)'>"), "javascript:");
    EXPECT_EQ(next_page("<a class=n href='#'>"), "javascript:");
    EXPECT_EQ(next_page("<li class=disabled><a class=n href='#'>"), std::nullopt);
    EXPECT_EQ(
        read("format = 'xml'\nrows = '/feed/entry'\nnext = '/feed/link'", "<feed><link href='/2'/></feed>")
            .next_page,
        "/2");
}

TEST(HtmlResults, PatternsAttributesAndNullTexts) {
    const Page page =
        read("rows = 'li'\ntotal = {select = 'p', pattern = 'of (.+)'}\nnext = '.next'",
             "<p>Welcome<p>2 of 1.234<li><a href='/i/7'>n/a</a><li><a href='/other'>x</a></li><i "
             "class=next><a href='?p=2'></a></i>",
             "select = 'a'\nnull = ['n/a']", "select = 'a'\nattribute = 'href'\npattern = '/i/(\\d+)'");
    EXPECT_EQ(page.rows, (Rows{{{}, 7}, {"x", {}}}));
    EXPECT_EQ(page.total, 1234);
    EXPECT_EQ(page.next_page, "http://h/list?p=2");
}

TEST(HtmlResults, APageWithNoRowsMustSaySo) {
    EXPECT_EQ(read("rows = 'tr'\nempty = '.none'\ntotal = '.n'", "<p class=none>").rows, Rows());
    EXPECT_EQ(read("rows = 'tr'\ntotal = '.n'", "<p class=n>0").rows, Rows());
    expect_unreadable("rows = 'tr'\nempty = '.none'", "<h1>Are you human?", {"Are you human?", "`empty`"});
}

TEST(HtmlResults, AChangedLayoutIsNamed) {
    expect_unreadable("rows = 'tbody tr'", "<table><thead><tr><th>a<th>c<tbody><tr><td>x<td>1</table>",
                      {"no heading 'b'", "a, c"});
    expect_unreadable("rows = 'tr'", "<table><tr><th>a<th>b<tr><td>x<td>many</table>",
                      {"column b", "'many'"});
}

TEST(JsonResults, AreReadByPointer) {
    const Page page =
        read("format = 'json'\nrows = '/r'\ntotal = 'header:X-Total'\nnext = 'header:Link'",
             "\xEF\xBB\xBF{\"r\": [{\"a\": 1.5, \"x/y\": [true]}, {\"a\": \"two\\nlines\", \"x/y\": "
             "[\"1.000\"]}, {\"a\": \"\"}]}",
             "", "select = '/x~1y/0'\ndecimal = ','", {{"x-total", "9"}, {"Link", "</2>; rel=next"}});
    EXPECT_EQ(page.rows, (Rows{{"1.5", 1}, {"two\nlines", 1000}, {{}, {}}}));
    EXPECT_EQ(page.total, 9);
    EXPECT_EQ(page.next_page, "/2");
    EXPECT_EQ(read("format = 'json'", "[]").rows, Rows());
    expect_unreadable("format = 'json'\nrows = '/r'", R"({"note": "quota"})", {"`rows`", "quota"});
    expect_unreadable("format = 'json'", "<html>Wait", {"not JSON", "<html>Wait"});
    expect_unreadable("format = 'json'", std::string(5000, '[') + std::string(5000, ']'), {"1024 deep"});
}

TEST(XmlResults, AreReadByXPathAndExpandNoEntity) {
    const std::string results = "format = 'xml'\nrows = '/list/item'";
    EXPECT_EQ(read(results,
                   "<?xml version='1.0' encoding='ISO-8859-1'?><!DOCTYPE list [<!ENTITY e "
                   "'boom'>]><list><item b='4'><a>\xE9 <i>&e;</i>&amp;</a></item></list>",
                   "", "select = '@b'")
                  .rows,
              (Rows{{"\u00E9 &e;&", 4}}));
    EXPECT_EQ(read(results, "<list/>").rows, Rows());
    expect_unreadable(results, "<error>quota</error>", {"failure", "quota"});
    expect_unreadable("format = 'xml'\nrows = '/rsp/items/item'", "<rsp/>", {"`rows`"});
    expect_unreadable("format = 'xml'\nrows = '//item'", "<list xmlns:n='u'><n:item/></list>", {"`rows`"});
    expect_unreadable(results, "<list><item>", {"not XML"});
    std::string deep;
    for (int i = 0; i < 2000; ++i) deep = "<a>" + deep + "</a>";
    expect_unreadable(results, deep, {"1024 deep"});
}

TEST(CsvResults, FindTheirSeparatorAndHeadings) {
    EXPECT_EQ(read("format = 'csv'", "Report, 2025\t\n\nB\tc\tA\r\n1\tx\t\"p,\tq\"\r\n\t\t\r\n2\r\n").rows,
              (Rows{{"p, q", 1}, {{}, 2}}));
    EXPECT_EQ(read("format = 'csv'", "a;b\n").rows, Rows());
    EXPECT_EQ(read("format = 'csv'\nempty = 'No data'", "No data found").rows, Rows());
    expect_unreadable("format = 'csv'", "<html>Log in", {"described columns"});
    expect_unreadable("format = 'csv'", "a,b\nx,y,1", {"line 2 has 3 cells"});
}

const std::string kHeaded = "<table><thead><tr><th>a<th>b<th>c</thead><tbody>";

/// Expects these rows, and either a warning that contains `warning` or none at all.
void expect_page(const Page& page, const Rows& rows, const std::string& warning = "") {
    EXPECT_EQ(page.rows, rows);
    if (warning.empty()) {
        EXPECT_THAT(page.warnings, testing::IsEmpty());
    } else {
        EXPECT_THAT(page.warnings, testing::ElementsAre(HasSubstr(warning)));
    }
}

TEST(HtmlResults, DigitsThatStandApartAreNotOneNumber) {
    const std::string marked = kHeaded + "<tr><td>80<sup>1</sup> m<sup>2</sup><td>75<sup><a>4</a></sup><td>";
    expect_unreadable("rows = 'tr'", marked, {"'75⁴'", "without"});
    expect_page(read("rows = 'tr'", marked, "", "without = 'sup, .note'"), {{"80¹ m2", 75}});
    expect_page(read("rows = 'tr'", marked, "", "heading = 'b'\npattern = '\\d+'"), {{"80¹ m2", 75}},
                "raised");
    expect_page(read("rows = 'tr'", marked, "", "select = 'td + td sup'"), {{"80¹ m2", 4}});
    for (const char* cell :
         {"310<br>200", "<p>310<p>200", "<del>310</del> 200", "<s>310</s>200", "<pre>310\n200</pre>"})
        expect_unreadable("rows = 'tr'", kHeaded + "<tr><td>x<td>" + cell, {"'310 200'", "several values"});
    expect_page(read("rows = 'tr'", kHeaded + "<tr><td>1<br>200<td>now<br>310\n 200", "",
                     "heading = 'b'\npattern = 'now (.*)'"),
                {{"1 200", 310200}});
    expect_unreadable("format = 'csv'", "a,b\nx,\"310\n200\"", {"several values"});
    expect_error(ErrorKind::Usage, {"'without' is for HTML"},
                 [] { read("format = 'json'", "[]", "without = 'b'"); });
}

TEST(HtmlResults, HiddenPartsAreReadOnlyWhenSelected) {
    const std::string page =
        "<div hidden>" + kHeaded + "<tr><td><b hidden>key</b>x<td>1<div style='DISPLAY: none'>9</div>2";
    expect_page(read("rows = 'tr'", page), {{"x", 12}});
    expect_page(read("rows = 'tr'", page, "select = 'b'", "select = 'td div'"), {{"key", 9}});
    expect_page(read("rows = 'tr'", kHeaded + "<tr hidden><td>x<td>1<tr hidden><td><td>"), {{"x", 1}},
                "hidden");
}

TEST(HtmlResults, HiddenCellsShiftNoColumn) {
    for (const char* table :
         {"<tr><th>a<th>b<tr><td hidden>0<td>x<td>1", "<tr><th hidden>id<th>a<th>b<tr><td>x<td>1",
          "<tr><th hidden>a<th>b<tr><td hidden>x<td>1", "<tr><th>a<th>b<tr><td hidden>x<td>1"})
        expect_page(read("rows = 'tr'", std::string("<table>") + table), {{"x", 1}});
    expect_page(read("rows = 'tr'", kHeaded + "<tr><td rowspan=2>x<td>1<td><tr><td hidden>x<td>2<td>"),
                {{"x", 1}, {"x", 2}});
}

TEST(HtmlResults, RowsOfThAndEmptyRows) {
    expect_page(read("rows = 'tr'", kHeaded + "<tr><th>x<th>1<th><tr><th>a<th>b<th>c<tr><th>Asia"),
                {{"x", 1}});
    expect_page(read("rows = 'tr'", "<table><tr><th>a<th>b<tr><th>name<th>kg<tr><td>x<td>1"), {{"x", 1}},
                "'name kg'");
    expect_page(read("rows = 'tr'", kHeaded + "<tr><td rowspan=2>x<td rowspan=2>1<tr></tr>"), {{"x", 1}});
    expect_page(read("rows = 'tr'", kHeaded + "<tr></tr><tr><td colspan=3>Asia<tr><td>x<td>1",
                     "select = 'td'", "select = 'td + td'"),
                {{"x", 1}});
}

TEST(HtmlResults, SpansThatLeaveADoubtAreNamed) {
    expect_page(read("rows = 'tr'", kHeaded + "<tr><td colspan=2>Asia<td><tr><td>x<td>1<td>"), {{"x", 1}},
                "caption");
    expect_page(read("rows = 'tr'", kHeaded + "<tr><td>x<td colspan=2>1"), {{"x", 1}}, "under 'b' spans");
    expect_page(read("rows = 'tr'", kHeaded + "<tr><td>x"), {{"x", {}}}, "fewer cells");
    const std::string wide = "<table><tr><th colspan=2>a<th>b";
    expect_page(read("rows = 'tr'", wide + "<tr><td><img><td>x<td>1<tr><td colspan=2>y<td>2"),
                {{"x", 1}, {"y", 2}});
    expect_page(read("rows = 'tr'", wide + "<tr><td>x<td>y<td>1"), {{"x", 1}}, "only the first");
}

TEST(Results, RowsWithNoneOfTheColumnsAreNotTakenInSilence) {
    const auto cards = [](const std::string& html) {
        return read("rows = 'li'\nempty = '.none'", html, "select = 'b'", "select = 'i'");
    };
    expect_page(cards("<li><b>x</b><li>Advert"), {{"x", {}}, {{}, {}}}, "row of NULLs");
    expect_page(cards("<li class=none>Nothing found"), {});
    expect_error(ErrorKind::Source, {"none has any of the columns"}, [&] { cards("<li><u>x</u>"); });
    expect_unreadable("format = 'json'", R"([{"A": "x", "B": 1}])", {"none has any of the columns (a, b)"});
    expect_unreadable("format = 'xml'\nrows = '//i'", "<l><i><A>x</A></i></l>", {"none has any"});
    for (const char* nulls : {"[{}]", R"([{"a": null}])"})
        expect_page(read("format = 'json'", nulls), {{{}, {}}});
}

TEST(JsonResults, APointerThatCannotMatchIsNamed) {
    expect_unreadable("format = 'json'\nrows = '/r'\nnext = '/r/last/a'", R"({"r": [{"a": "x"}]})",
                      {"/r/last/a", "no index"});
    expect_page(
        read("format = 'json'\nnext = '/next'", R"([{"a": {"n": "x"}}, {"a": []}])", "select = '/a/n'"),
        {{"x", {}}, {{}, {}}});
    expect_page(read("format = 'json'", R"([{"a": 123456789012345678901234567890}])"),
                {{"123456789012345678901234567890", {}}});
    expect_page(read("format = 'json'", R"([{"a": "x\ud83d"}])"), {{"x\uFFFD", {}}}, "surrogate");
}

TEST(XmlResults, EntitiesThatAreNotExpandedAreNamed) {
    expect_page(read("format = 'xml'\nrows = '/i'", "<!DOCTYPE i [<!ENTITY e 'x'>]><i><a>&e;</a></i>"),
                {{"&e;", {}}}, "entities");
}

TEST(CsvResults, NotesShortLinesAndMissingHeadingsAreNamed) {
    expect_page(read("format = 'csv'", "a,b\nx,1\n\nCompiled by the port\n"), {{"x", 1}}, "note");
    expect_page(read("format = 'csv'", "a,b\nx\ny,2\n"), {{"x", {}}, {"y", 2}}, "line 2");
    expect_unreadable("format = 'csv'", "Report\na;c\nx;1", {"no heading 'b'", "line 2 has: a, c"});
}

TEST(Results, TheDescriptionsCharsetOverrulesTheSites) {
    const Headers utf8{{"Content-Type", "text/plain; charset=utf-8"}};
    const std::vector<std::pair<std::string, std::string>> pages{
        {"rows = 'tr'", kHeaded + "<tr><td>\xFF<td>1"},
        {"format = 'csv'", "a,b\n\xFF,1"},
        {"format = 'json'", "[{\"a\": \"\xFF\", \"b\": 1}]"},
        {"format = 'xml'\nrows = '/i'", "<i><a>\xFF</a><b>1</b></i>"}};
    for (const auto& [results, body] : pages) {
        expect_page(read(results + "\ncharset = 'cp1251'", body, "", "", utf8), {{"я", 1}});
        expect_page(read(results, body, "", "", utf8), {{"\uFFFD", 1}}, "`charset`");
    }
    expect_page(read("rows = 'tr'", "\xA9 us" + kHeaded + "<tr><td>x<td>1", "", "", utf8), {{"x", 1}});
}

}  // namespace
}  // namespace formsql
