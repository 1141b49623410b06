#include "base/text/charset.hpp"
#include "base/text/csv.hpp"
#include "tests/support/expect.hpp"
#include "web/client/robots.hpp"
#include "web/formats/date_format.hpp"
#include "web/formats/numbers.hpp"
#include "web/http/message.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

using namespace std::string_literals;

TEST(Numbers, AreReadAsLocalesWriteThem) {
    EXPECT_EQ(read_number("1,234,567", Type::Integer, '.'), Value(1234567));
    EXPECT_EQ(read_number("12,34,567", Type::Integer, '.'), Value(1234567));
    EXPECT_EQ(read_number("\u22121.234,5", Type::Real, ','), Value(-1234.5));
    EXPECT_EQ(read_number("1\u202F234", Type::Integer, ','), Value(1234));
    EXPECT_EQ(read_number("+1'000.00", Type::Integer, '.'), Value(1000));
    EXPECT_EQ(read_number(".5e3", Type::Real, '.'), Value(500));
    EXPECT_EQ(read_number("9223372036854775807", Type::Integer, '.'), Value(INT64_MAX));
    for (const char* text : {"1,5", "0,123", "1.5", "12 a", "-", "inf", "9223372036854775808"})
        EXPECT_FALSE(read_number(text, Type::Integer, '.')) << text;
    EXPECT_EQ(write_number(1e-7), "0.0000001");
}

TEST(DateFormats, ReadAndWrite) {
    EXPECT_EQ(DateFormat("%d.%m.%Y").read("3.2.2001"), "2001-02-03");
    EXPECT_EQ(DateFormat("%d.%m.%Y").write("2001-02-03"), "03.02.2001");
    EXPECT_EQ(DateFormat("%b %d, %Y").read("Sept. 3rd, 2001"), "2001-09-03");
    EXPECT_EQ(DateFormat("%a, %-d %B %Y").write("2001-02-03"), "Sat, 3 February 2001");
    EXPECT_EQ(DateFormat("%d. %B %Y", "de").read("1. M\u00E4rz 2020"), "2020-03-01");
    EXPECT_EQ(DateFormat().read("2001-02-03T23:59:00Z"), "2001-02-03");
    EXPECT_FALSE(DateFormat("%d/%m/%Y").read("30/02/2001"));
    EXPECT_FALSE(DateFormat("%d/%m/%y").can_write("1950-01-01"));
    expect_error(ErrorKind::Usage, {"needs a year"}, [] { DateFormat("%d.%m"); });
}

TEST(Charsets, ComeFromTheMarkThenTheLabelThenTheBytes) {
    EXPECT_EQ(decode_text("\xFF\xFE\xE9\0"s, "windows-1251").text, "\u00E9");
    EXPECT_EQ(decode_text("\x80\xE9", charset_in_content_type("text/html; Charset=\"ISO-8859-1\"")).text,
              "\u20AC\u00E9");
    EXPECT_EQ(decode_text("\x93\x8C\x8B\x9E", charset_for("sjis")).text, "\u6771\u4EAC");
    EXPECT_EQ(decode_text("a\0b\0c\0"s).text, "abc");
    EXPECT_EQ(decode_text("Z\xFCrich").text, "Z\u00FCrich");
    const std::string russian =
        "Москва и Санкт-Петербург являются самыми большими городами страны, где живёт очень много людей";
    EXPECT_EQ(decode_text(encode_text(russian, "windows-1251")).text, russian);
    EXPECT_FALSE(charset_for("no-such"));
    EXPECT_EQ(encode_text("\u00E5\u0142", "windows-1252"), "\xE5&#322;");
}

TEST(Csv, ReadsQuotesAndEveryLineEnding) {
    CsvReader reader("a,\"b\"\"\n,c\"\r\n\r,5\" disk\rx,\"open", ',');
    std::vector<std::string> cells;
    ASSERT_TRUE(reader.next(cells));
    EXPECT_THAT(cells, testing::ElementsAre("a", "b\"\n,c"));
    ASSERT_TRUE(reader.next(cells));
    EXPECT_THAT(cells, testing::ElementsAre("", "5\" disk"));
    expect_error(ErrorKind::Usage, {"line 5"}, [&] { reader.next(cells); });
}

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

}  // namespace
}  // namespace formsql
