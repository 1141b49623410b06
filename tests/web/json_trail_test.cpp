// Tests of Relative JSON Pointers, and of JSON Lines.

#include "web/formats/json_trail.hpp"

#include "tests/support/expect.hpp"
#include "web/formats/json_lines.hpp"

namespace formsql {
namespace {

/// What a pointer finds from the second size of the first shoe.
std::string found_by(const std::string& pointer) {
    const JsonText text(R"({"shop": "Bern", "boot": {"sizes": [38, 40, {"wide": 42}]}})");
    const Json boot = *text.root().find("boot");
    const std::vector<Json> sizes = boot.find("sizes")->items();
    JsonTrail trail(text.root());
    trail.enter_member("boot", boot);
    trail.enter_member("sizes", *boot.find("sizes"));
    trail.enter_item(sizes, 1);
    const JsonTrail::Found found = trail.find(RelativePointer::parse(pointer));
    return found.value ? found.value->text() : found.key.value_or("nothing");
}

TEST(RelativePointers, GoUpAlongAndDown) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"", "40"},    {"0", "40"},        {"1/0", "38"},      {"0-1", "38"},        {"0+1/wide", "42"},
        {"0#", "1"},   {"0+1#", "2"},      {"1#", "sizes"},    {"2#", "boot"},       {"3/shop", "Bern"},
        {"0+0", "40"}, {"0-2", "nothing"}, {"0+2", "nothing"}, {"2/heel", "nothing"}};
    for (const auto& [pointer, wanted] : cases) EXPECT_EQ(found_by(pointer), wanted) << pointer;
}

TEST(RelativePointers, OneThatCannotApplyIsAnError) {
    expect_error(ErrorKind::Source, {"4 levels", "/boot/sizes/1"}, [] { found_by("4/shop"); });
    expect_error(ErrorKind::Source, {"no key"}, [] { found_by("3#"); });
    expect_error(ErrorKind::Source, {"no item"}, [] { found_by("1+1"); });
    for (const char* pointer : {"01/a", "0##", "0#/a", "0+", "0-01", "1a", "12345678901234567890"})
        expect_error(ErrorKind::Usage, {"no Relative JSON Pointer"}, [&] { found_by(pointer); });
}

TEST(JsonLines, AreAnArrayOfTheLines) {
    EXPECT_EQ(parse_json_lines("{\"a\": \"]\\\"\"}\r\n\n [2]\n3\n\"x\"").root().text(),
              R"([{"a":"]\""},[2],3,"x"])");
    EXPECT_EQ(parse_json_lines("\x1E{\"a\":\n1}\n\x1E\x1E 2\n").root().text(), R"([{"a":1},2])");
    EXPECT_EQ(parse_json_lines(" \n").root().text(), "[]");
}

TEST(JsonLines, AFaultyLineIsNamed) {
    const auto expect_refusal = [](const std::string& text, const std::vector<std::string>& words) {
        expect_error(ErrorKind::Source, words, [&] { parse_json_lines(text); });
    };
    expect_refusal("{}\n{\"a\": 1", {"line 2", "cut off"});
    expect_refusal("1\n23", {"line 2", "cut off"});
    expect_refusal("{}\n\n{a}\n{}\n", {"line 3: it is not JSON"});
    expect_refusal("1,2\n[3\n4]\n", {"line 1"});
    expect_refusal("\x1E{}\n\x1E 12\x1E{}\n", {"record 2", "no line break"});
}

}  // namespace
}  // namespace formsql
