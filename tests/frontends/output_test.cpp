// Tests of the output formats: CSV, JSON, Markdown and tables.

#include "frontends/output/writer.hpp"
#include "tests/support/expect.hpp"

namespace formsql {
namespace {

std::string written(const std::string& format, const std::vector<Row>& rows,
                    const OutputOptions& options = {}, const std::vector<std::string>& columns = {"a", "b"}) {
    const std::unique_ptr<Writer> writer = make_writer(format, options);
    writer->begin({"left over from a pass that was not the last"});
    writer->begin(columns);
    for (const Row& row : rows) writer->add(std::vector{Cell::of(row[0]), Cell::of(row[1])});
    return std::string(writer->finish());
}

TEST(Output, Csv) {
    EXPECT_EQ(written("csv", {{"x,\"y\"\n", 2.0}, {"", {}}}), "a,b\n\"x,\"\"y\"\"\n\",2.0\n\"\",\n");
    EXPECT_EQ(written("csv", {{"=1+1", -5}}), "a,b\n=1+1,-5\n");
    EXPECT_EQ(written("csv", {{"=1+1", -5}, {" @x", "a;=b"}}, {.spreadsheet = true}),
              "a,b\n'=1+1,-5\n' @x,\"a;=b\"\n");
    EXPECT_EQ(written("csv", {{"\x1b[2J", 1}}, {.is_terminal = true}), "a,b\n\\x1b[2J,1\n");
}

TEST(Output, Json) {
    EXPECT_EQ(written("json", {}), "[]\n");
    EXPECT_EQ(written("json", {{"\x1b", 0.1}, {{}, 7}}),
              "[{\"a\": \"\\u001b\", \"b\": 0.1},\n {\"a\": null, \"b\": 7}]\n");
    EXPECT_EQ(written("jsonl", {{1, 2}}, {}, {"a", "a"}), "{\"a\": 1, \"a_2\": 2}\n");
}

TEST(Output, Markdown) {
    EXPECT_EQ(written("markdown", {{"a|<b>\n[x](y)", {}}}),
              "| a | b |\n|---|---|\n| a\\|\\<b\\><br>\\[x\\](y) |  |\n");
}

TEST(Output, ATableAlignsWideCharactersAndFitsItsWidth) {
    EXPECT_EQ(written("table", {{"東京", 5}, {"e\u0301\x1b", 1000}, {"x", {}}}),
              "a         b\n─────  ────\n東京      5\ne\u0301\\x1b  1000\nx      NULL\n");
    EXPECT_EQ(written("table", {{"東京都港区六本木", 12345}}, {.width = 13}),
              "a           b\n──────  ─────\n東京…   12345\n");
}

}  // namespace
}  // namespace formsql
