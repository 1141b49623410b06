// Tests of the JSON reader and of JSON Pointers.

#include "web/formats/json.hpp"

#include "tests/support/expect.hpp"

namespace formsql {
namespace {

std::optional<std::string> pointed_at(const std::string& json, const std::string& pointer) {
    const JsonText text(json);
    const std::optional<Json> found = text.root().follow(parse_json_pointer(pointer));
    return found ? std::optional(found->text()) : std::nullopt;
}

TEST(JsonTexts, LargeNumbersKeepTheirDigits) {
    const std::string json =
        R"({"s":"#1","k":["\"",-123456789012345678901234567890,1e400],"n":18446744073709551616})";
    EXPECT_EQ(pointed_at(json, ""), json);
    EXPECT_EQ(pointed_at(json, "/n"), "18446744073709551616");
    const JsonText text(json);
    EXPECT_EQ(text.root().find("n").value().kind(), Json::Kind::Number);
    EXPECT_EQ(text.root().find("n").value().value(), Value(0x1p64));
    EXPECT_EQ(text.root().find("s").value().kind(), Json::Kind::String);
    for (const char* bad :
         {"[0123456789012345678901234]", "[1e999,{99999999999999999999999 :1}]", "[1e999,\"\\u"})
        expect_error(ErrorKind::Source, {"not JSON"}, [&] { JsonText{bad}; });
}

TEST(JsonTexts, HalvesOfSurrogatePairsAreReplaced) {
    EXPECT_EQ(pointed_at(R"("\ud83d\ude00 \ud83d \\ud83d")", ""), "\U0001F600 \uFFFD \\ud83d");
    EXPECT_EQ(pointed_at(R"("\ude00")", ""), "\uFFFD");
    EXPECT_EQ(pointed_at(R"("\ud83d\u0041")", ""), "\uFFFDA");
    EXPECT_TRUE(JsonText(R"("\ud83d")").had_lone_surrogate());
    EXPECT_FALSE(JsonText(R"(["\ud83d\ude00", 1e999])").had_lone_surrogate());
}

TEST(JsonPointers, FindTheLastItemAndTheLastOfTwoMembers) {
    const std::string json = R"({"a": 1, "a": 2, "list": [3, 4], "none": [], "-1": 5, "x[0]": 6})";
    EXPECT_EQ(pointed_at(json, "/a"), "2");
    EXPECT_EQ(pointed_at(json, "/list/-1"), "4");
    EXPECT_EQ(pointed_at(json, "/list/01"), "4");
    EXPECT_EQ(pointed_at(json, "/-1"), "5");
    EXPECT_EQ(pointed_at(json, "/x[0]"), "6");
    for (const char* absent : {"/list/2", "/list/-3", "/none/-1", "/none/name", "/a/b", "/b.c"})
        EXPECT_EQ(pointed_at(json, absent), std::nullopt) << absent;
}

TEST(JsonPointers, ThatCannotMatchAreRefused) {
    const std::string json = R"({"list": [{"id": 1}], "user": {"name": "Al"}})";
    for (const char* pointer : {"/list/-", "/list/[0]", "/list/id", "/list/+0", "/list/"})
        expect_error(ErrorKind::Source, {"no index"}, [&] { pointed_at(json, pointer); });
    expect_error(ErrorKind::Source, {"/list/-1"}, [&] { pointed_at(json, "/list[-1]/id"); });
    expect_error(ErrorKind::Source, {"/user/name"}, [&] { pointed_at(json, "/user.name"); });
}

}  // namespace
}  // namespace formsql
