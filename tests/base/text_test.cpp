// Tests of base/text: charsets, CSV, units, suggestions and escaping.

#include "base/text/charset.hpp"
#include "base/text/csv.hpp"
#include "base/text/json_escape.hpp"
#include "base/text/suggestion.hpp"
#include "base/text/unicode.hpp"
#include "base/text/units.hpp"
#include "tests/support/expect.hpp"

namespace formsql {
namespace {

using namespace std::string_literals;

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

TEST(Units, AreReadWithTheirPrefixes) {
    EXPECT_EQ(parse_size("150KB"), 150'000);
    EXPECT_EQ(parse_size("2MiB"), 2 << 20);
    EXPECT_EQ(parse_size("unlimited"), kUnlimited);
    EXPECT_FALSE(parse_size("-1KB"));
    EXPECT_EQ(parse_duration("1.5h"), std::chrono::minutes(90));
    EXPECT_FALSE(parse_duration("5"));
}

TEST(Text, SuggestsTheNearestName) {
    EXPECT_EQ(suggestion("flihgts", {"hotels", "flights"}), "; did you mean 'flights'?");
    EXPECT_EQ(suggestion("zzz", {"hotels"}), "; known: hotels");
}

TEST(Text, ControlCharactersAndBadBytesAreEscaped) {
    EXPECT_EQ(printable("a\x1b[2J\xC2\x9B\xFF\u00E9\n"), "a\\x1b[2J\\x9b\uFFFD\u00E9\\n");
    EXPECT_EQ(json_string("\"\\\t\xFF\U0001F600"), "\"\\\"\\\\\\u0009\\ufffd\U0001F600\"");
}

}  // namespace
}  // namespace formsql
