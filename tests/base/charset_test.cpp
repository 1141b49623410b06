// Tests of charsets: their labels, their conversion, and the guess for a text that declares none.

#include "base/text/charset.hpp"

#include "tests/support/expect.hpp"

namespace formsql {
namespace {

TEST(Charsets, FollowTheEncodingStandard) {
    const std::vector<std::array<std::string, 3>> cases{{"ISO-8859-16", "Timi\xBAoara \xA4", "Timișoara €"},
                                                        {"x-gbk", "\x80\xB1\xB1", "€北"},
                                                        {"koi8-ru", "\xBE", "Ў"},
                                                        {"cn-big5", "\xA5\x78", "台"},
                                                        {"dos-874", "\xA1", "ก"},
                                                        {"logical", "\xE0", "א"},
                                                        {"x-cp1255", "\xCA", "\u05BA"},
                                                        {"ibm866", "\x1A\xA0", "\x1Aа"},
                                                        {"korean", "\x81\x41", "갂"},
                                                        {"l5", "\x80\xFD", "€ı"}};
    for (const auto& [label, bytes, text] : cases) {
        const DecodedText decoded = decode_text(bytes, charset_for(label));
        EXPECT_EQ(decoded.text, text) << label;
        EXPECT_EQ(decoded.doubt, "") << label;
    }
    EXPECT_EQ(charset_for("gb2312"), "GBK");
}

TEST(Charsets, AreWrittenAsABrowserWritesThem) {
    EXPECT_EQ(encode_text("x\u200Dy\u00AD", "windows-1251"), "x&#8205;y\xAD");
    EXPECT_EQ(encode_text("¥‾−東", "Shift_JIS"), "\\~\x81\x7C\x93\x8C");
    EXPECT_EQ(encode_text("€\U0001F600", "GBK"), "\x80&#128512;");
    EXPECT_EQ(encode_text("șº§\n", "ISO-8859-16"), "\xBA&#186;\xA7\n");
    EXPECT_EQ(encode_text("東a", "ISO-2022-JP"), "\x1B$BEl\x1B(Ba");
}

TEST(Charsets, TheLastOfSeveralContentTypesCounts) {
    EXPECT_EQ(charset_in_content_type("text/csv; charset=koi8-r, text/csv"), "KOI8-R");
    EXPECT_EQ(charset_in_content_type("text/csv; charset=koi8-r, text/csv;charset=utf-8"), "UTF-8");
}

TEST(Charsets, AreGuessedForShortTablesWithADoubt) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"windows-1251", "Тверь,Псков,Вологда"},   {"KOI8-R", "Тверь,Псков,Вологда"},
        {"IBM866", "Тверь,Псков,Вологда"},         {"windows-1250", "Białystok,Elbląg,Toruń"},
        {"ISO-8859-2", "Śrem,Elbląg,Leśna"},       {"windows-1252", "Liège,Tromsø,Logroño,5 m³,n°1"},
        {"Shift_JIS", "東京都,大阪府,さいたま市"}, {"GBK", "北京市,上海市,重庆市,天津市"},
        {"EUC-KR", "서울특별시,부산광역시,대구"},  {"Big5", "臺北市,高雄市,新竹縣"}};
    for (const auto& [charset, names] : cases) {
        const std::string text = "id,name\n1," + names + "\n";
        const DecodedText decoded = decode_text(encode_text(text, charset));
        EXPECT_EQ(decoded.text, text) << charset;
        EXPECT_THAT(decoded.doubt, HasSubstr("is a guess")) << charset;
    }
    EXPECT_EQ(decode_text("K\xF6ln, 5 \x80").doubt, "") << "all Latin charsets of Windows agree on these";
    EXPECT_THAT(decode_text("1,\xE4").doubt, HasSubstr("guess")) << "this may be a Russian yes";
}

TEST(Charsets, StrayBytesAndWrongLabelsRaiseADoubt) {
    const DecodedText stray = decode_text("é\né é é é\nx\xFF");
    EXPECT_EQ(stray.text, "é\né é é é\nx\uFFFD");
    EXPECT_EQ(stray.stray_line, 3U);
    EXPECT_THAT(decode_text("a\x93", "Shift_JIS").doubt, HasSubstr("not Shift_JIS"));
    EXPECT_EQ(decode_text("\uFFFD", "UTF-8").doubt, "");
    EXPECT_THAT(decode_text("é", "windows-1252").doubt, HasSubstr("looks like UTF-8"));
    EXPECT_EQ(decode_text("\xE9", "UTF-8", "windows-1251").text, "й");
}

}  // namespace
}  // namespace formsql
