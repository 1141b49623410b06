// Tests of the HTML reader: selectors, text, limits, tables and forms.

#include "tests/support/expect.hpp"
#include "web/html/form.hpp"
#include "web/html/selector.hpp"
#include "web/html/table.hpp"

namespace formsql {
namespace {

std::unique_ptr<HtmlPage> page_of(std::string html, const std::string& type = "text/html") {
    HttpResponse response{"http://h/dir/page?old=1", 200, {{"Content-Type", type}}, std::move(html)};
    return std::make_unique<HtmlPage>(response);
}

std::string repeated(std::string_view text, int times) {
    std::string all;
    for (int i = 0; i < times; ++i) all += replace_all(text, "#", std::to_string(i));
    return all;
}

TEST(Selectors, FindWhatABrowserFinds) {
    const auto page = page_of(
        R"(<div id=a class="x y"><p id=b lang=en-GB>one<p id=c class=x data-v="Hello World"><b id=d>two</b></p>
        <my-tag id=e></my-tag><p id=f title="a:b]"></p></div><ul id=g><li id=h><li id=i><li id=j><li id=k></ul>)");
    const std::vector<std::pair<std::string, std::string>> cases{{"P", "bcf"},
                                                                 {".x.y", "a"},
                                                                 {"#d, #b", "bd"},
                                                                 {"div b", "d"},
                                                                 {"div > b", ""},
                                                                 {"p+p", "c"},
                                                                 {"#b ~ *", "cef"},
                                                                 {"my-tag", "e"},
                                                                 {"[data-v]", "c"},
                                                                 {"[data-v~=World]", "c"},
                                                                 {"[lang|=en]", "b"},
                                                                 {"[data-v^='Hel']", "c"},
                                                                 {"[data-v$=\"ld\"]", "c"},
                                                                 {"[data-v*='o w' i]", "c"},
                                                                 {"[title='a:b]']", "f"},
                                                                 {"[title=a\\:b\\5d]", "f"},
                                                                 {"li:nth-child(odd)", "hj"},
                                                                 {"li:nth-child(-n + 2)", "hi"},
                                                                 {"li:nth-last-child(2)", "j"},
                                                                 {"p:nth-of-type(3)", "f"},
                                                                 {"p:nth-last-of-type(2n+2)", "c"},
                                                                 {"div :first-child", "bd"},
                                                                 {"li:last-child", "k"},
                                                                 {"div > :only-of-type", "e"},
                                                                 {"p:not(.x, :empty)", "b"},
                                                                 {"p:has(b)", "c"},
                                                                 {"div:has(> b)", ""},
                                                                 {"div:has(div b)", ""},
                                                                 {"li:has(+ li + li)", "hi"},
                                                                 {":is(ul, p):has(*)", "cg"},
                                                                 {"p:contains('two')", "c"},
                                                                 {"body > * > :not(p):not(li)", "e"}};
    for (const auto& [selector, expected] : cases) {
        std::string ids;
        for (const Element* element : Selector(selector).all(page->document()))
            ids += element->attribute_or_empty("id");
        EXPECT_EQ(ids, expected) << selector;
    }
    const Element& scope = *Selector("#c").first(page->document());
    EXPECT_EQ(Selector("~ p").first(scope)->attribute("id"), "f");
    EXPECT_EQ(Selector(":scope > b").first(scope)->attribute("id"), "d");
}

TEST(Selectors, BadOnesAreRefused) {
    for (const std::string& text :
         std::vector<std::string>{"", "a,", "a >", "[x", "a::before", "a:nth-child(x)", "a:not()", "..a",
                                  repeated(":not(", 40) + "a" + repeated(")", 40)}) {
        expect_error(ErrorKind::Usage, {"bad CSS selector"}, [&] { Selector{text}; });
    }
    expect_error(ErrorKind::Usage, {"first-child"}, [] { Selector("a:frist-child"); });
}

TEST(Pages, TextIsWhatAReaderSees) {
    EXPECT_EQ(page_of("<p> a&nbsp;<b>b</b>c<br>d<script>no</script><style>no</style><!-- no "
                      "--><template>no</template>\n&amp;")
                  ->document()
                  .text(),
              "a bc d &");
}

TEST(Pages, TextLeavesOutWhatIsHidden) {
    const std::string styles =
        "<style>/* .c {display: none} */ .a, i.b, #n {display:none} .tab {display:none} .tab.on "
        "{display:block}"
        "@media print {.c {display:none}}</style><style media=print>.c {display:none}</style>";
    const auto text_with = [&](const std::string& attributes) {
        return page_of(styles + "<p>1<i " + attributes + ">x</i>2")->document().text();
    };
    for (const char* hidden : {"hidden", "style='color:red;Display : NONE !important'",
                               "style='visibility:hidden'", "class='z a'", "class=b", "id=n", "class=d-none"})
        EXPECT_EQ(text_with(hidden), "12") << hidden;
    for (const char* shown :
         {"class=c", "class='tab on'", "class='hidden md:inline'", "class=a style='display:inline'",
          "style='display:none;display:inline'", "class=sr-only", "hidden=until-found"})
        EXPECT_EQ(text_with(shown), "1x2") << shown;
}

TEST(Pages, RaisedDigitsStayApartOnlyFromOtherDigits) {
    EXPECT_EQ(page_of("10<sup>12</sup> <sup>3</sup>40 11<sub>2</sub> km<sup>2</sup> 2<sup>nd</sup> "
                      "9.<sup>95</sup> CO<sub>2</sub>")
                  ->document()
                  .text(),
              "10¹² ³40 11₂ km2 2nd 9.95 CO2");
}

TEST(Pages, AFootnoteMarkIsRaisedWithoutSupToo) {
    EXPECT_EQ(page_of("25<a href=#n1>1</a> 25<span class=footnote>2</span> 25<span "
                      "style='vertical-align:super'>3</span> "
                      "25<span class=unit>0</span>")
                  ->document()
                  .text(),
              "25¹ 25² 25³ 250");
}

TEST(Pages, TheHeaderGoesBeforeTheMeta) {
    const std::string html =
        "<!-- <meta charset=koi8-r> --><meta http-equiv=content-type content='text/html; "
        "charset=windows-1251'>\xE0";
    EXPECT_EQ(page_of(html)->document().text(), "\u0430");
    EXPECT_EQ(page_of(html, "text/html; charset=latin1")->document().text(), "\u00E0");
}

TEST(Pages, PastTheLimitsAreRefusedAndLongTagSoupIsNot) {
    expect_error(ErrorKind::Source, {"4096 deep"}, [] { page_of(repeated("<div>", 100'000)); });
    expect_error(ErrorKind::Source, {"4096 deep"}, [] { page_of(repeated("<span><div></span>", 10'000)); });
    expect_error(ErrorKind::Source, {"never closed"}, [] { page_of(repeated("<p><b id=#></p>", 5000)); });
    expect_error(ErrorKind::Source, {"attributes"}, [] { page_of("<p" + repeated(" a#", 5000) + ">"); });
    EXPECT_EQ(
        Selector("b")
            .all(page_of("<table>" + repeated("<tr><td><font size=#><b>x<td><p>y<li>z", 5000))->document())
            .size(),
        5000U);
}

TEST(Tables, FollowSpansAndGroups) {
    const auto page = page_of(
        "<table><thead><tr><th rowspan=9>Who<th colspan=2>Leaves<th>Arrives<tr><th>Day<th>TIME \u25B2<th>Time"
        "<tbody><tr><th rowspan=0>a<td colspan=2>b<td><table><tr><td>c</table><tr><td>d<td>e</table>");
    const Table table(*page->document().below("table"));
    ASSERT_EQ(table.rows().size(), 4U);
    EXPECT_THAT(table.columns_under("who", 2), testing::ElementsAre(0));
    EXPECT_THAT(table.columns_under("Time", 2), testing::ElementsAre(2, 3));
    EXPECT_THAT(table.columns_under("Arrives > Time", 2), testing::ElementsAre(3));
    EXPECT_EQ(table.cell(2, 2)->text() + table.cell(2, 3)->text() + table.cell(3, 0)->text() +
                  table.cell(3, 2)->text(),
              "bcae");
    EXPECT_EQ(table.cell(3, 3), nullptr);
}

std::string submitted(const std::string& html, const Fields& given = {}) {
    const auto page = page_of(html);
    const HttpRequest request = submission_of(*page, *page->document().below("form"), given).request();
    return request.url + (request.body ? " " + request.body->bytes : "");
}

TEST(Forms, SendTheControlsThatCount) {
    EXPECT_EQ(
        submitted(
            R"(<form id=f action="go?gone=1"><input name=a value="1 2"><input value=nameless><input name=off disabled>
        <input type=checkbox name=c checked><input type=checkbox name=no><input type=radio name=r value=1 checked><input type=radio name=r value=2 checked>
        <select name=s><option disabled>x<option> y  z </select><select name=m multiple><option selected>1<option>2<option selected value=3>c</select>
        <select name=none size=3><option>1</select><textarea name=t>
a
b</textarea><fieldset disabled><legend><input name=l></legend><input name=in></fieldset><input name=other form=g><input type=hidden name=_charset_>
        <input type=range name=g min=0 max=10><input type=reset name=x><button type=button name=y></button><button name=b value=1></button><input type=submit name=z></form>
        <input name=outside form=f><input name=stray>)"),
        "http://h/dir/go?a=1+2&c=on&r=2&s=y+z&m=1&m=3&t=a%0D%0Ab&l=&_charset_=UTF-8&g=5&b=1&outside=");
}

TEST(Forms, FollowTheSubmitterTheBaseAndTheCharset) {
    const std::string html =
        R"(<base href="/base/"><form method=POST accept-charset="x latin1"><input name=e value="&eacute;">
        <input type=image name=map><button name=do value=a></button><button name=do value=b formaction=other formmethod=get></button></form>)";
    EXPECT_EQ(submitted(html), "http://h/dir/page?old=1 e=%E9&map.x=0&map.y=0");
    EXPECT_EQ(submitted(html, {{"do", "b"}}), "http://h/base/other?e=%E9&do=b");
}

TEST(Forms, SanitiseTheValuesOfInputs) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"date value=2023-02-29", ""},
        {"date value=2024-02-29", "2024-02-29"},
        {"month value=2024-13", ""},
        {"week value=2020-W53", "2020-W53"},
        {"week value=2021-W53", ""},
        {"time value=9:00", ""},
        {"datetime-local value='2024-05-06 07:00:00.0'", "2024-05-06T07%3A00"},
        {"datetime-local value=2024-05-06T07:08:10.500", "2024-05-06T07%3A08%3A10.5"},
        {"number value=1.", ""},
        {"number value=-.5e1", "-.5e1"},
        {"color value=#12345z", "%23000000"},
        {"email multiple value='a@b , c@d'", "a%40b%2Cc%40d"},
        {"range min=0 step=20 value=51", "60"},
        {"range min=0 max=1 step=0.1 value=0.25", "0.3"},
        {"range min=0 max=10 step=4 value=10", "8"},
        {"range max=3 step=any", "1.5"},
        {"range step=20 value=51", "51"}};
    for (const auto& [input, value] : cases)
        EXPECT_EQ(submitted("<form action=/><input name=v type=" + input + " >"), "http://h/?v=" + value)
            << input;
}

TEST(Forms, SendTheDirectionOfTextsAndObeyDisabledRadioButtons) {
    EXPECT_EQ(
        submitted("<form action=/ dir=RTL><input name=a dirname=ad><input name=b dirname=bd dir=auto value=x>"
                  "<input type=number name=n dirname=nd><input type=radio name=r checked><input type=radio "
                  "name=r disabled checked>"),
        "http://h/?a=&ad=rtl&b=x&bd=ltr&n=");
}

TEST(Forms, KeepControlsThatTagSoupMovesOut) {
    EXPECT_EQ(
        submitted(
            "<table><form action=x><tr><td><input name=a value=1></td></tr></form></table><input name=b>"),
        "http://h/dir/x?a=1");
}

}  // namespace
}  // namespace formsql
