// Tests of how attached CSV files are read: their titles, notes, numbers and charsets.

#include "mediator/attach/csv_table.hpp"
#include "tests/support/end_to_end.hpp"

namespace formsql {
namespace {

using Attachments = EndToEnd;

void expect_table(const std::string& text, const std::vector<Row>& rows, const std::string& warning = "") {
    const CsvTable table = read_csv_table(text);
    EXPECT_EQ(table.rows, rows) << text;
    if (warning.empty()) {
        EXPECT_THAT(table.warnings, testing::IsEmpty()) << text;
    } else {
        EXPECT_THAT(table.warnings, testing::Contains(HasSubstr(warning))) << text;
    }
}

TEST(AttachedCsv, ReadsNumbersInEverySpelling) {
    expect_table("a,b,c,d,e\n+2.5,.25,\u22127,3E4,-1e-2", {{2.5, 0.25, -7, 30000, -0.01}});
    expect_table("a;b\n2.400;0,75\n8;1", {{2400, 0.75}, {8, 1}});
    expect_table("a;b\n2.400;0.75", {{2.4, 0.75}});
    expect_table("a;b\n2.400;x", {{2.4, "x"}}, "'2.400' is read as 2.4");
}

TEST(AttachedCsv, KeepsCodesAsText) {
    expect_table("ip;phone;gene;n\n172.116.200.101;+4712345678;2310009E13;1,5",
                 {{"172.116.200.101", "+4712345678", "2310009E13", 1.5}});
    expect_table("n;m\n1.100.200.250;x\n1.999;y", {{1100200250, "x"}, {1999, "y"}});
    expect_table("a,b\n$5,1\n$6.50,2", {{"$5", 1}, {"$6.50", 2}}, "'$5' is no plain number");
    expect_table("a,b\n0.5-,1", {{"0.5-", 1}}, "no plain number");
    expect_table("a,b\n31.01.2024,1", {{"31.01.2024", 1}}, "does not compare as a date");
}

TEST(AttachedCsv, SkipsWhatStandsAroundTheTableAndSaysSo) {
    const std::vector<Row> rows{{1, "x", 2}, {3, "y", 4}};
    const std::string table = "a,b,c\n1,x,2\n3,y,4\n";
    expect_table("Stock\nAs of,May\n\n" + table, rows, "above line 4");
    expect_table("Stock,,\nAs of,May,\n,,\n" + table, rows, "above line 4");
    expect_table(table + "\nFrom: us, them, you, others\nMore\n", rows,
                 "line 5, 'From: us', is taken for a note");
    expect_table(table + ",,\n* estimated,,\n", rows, "note");
    expect_table("0,w,0\n1,x,2\n3,y,4", rows, "line 1 begins with a number");
    expect_table(table + "(2 rows)\n", rows, "note");
    expect_table("a,b,c\n1,x,2\na,b,c\n3,y,4", rows, "line 3, 'a', repeats the headings");
    expect_table("a,b,c\r\r\n1,x,2\r\r\n\r\r\n3,y,4\r\r\n", rows);
}

TEST(AttachedCsv, KeepsRowsWithMissingCells) {
    expect_table("a,b\nx,1\ny", {{"x", 1}, {"y", {}}}, "line 3, 'y', has 1 cell under 2 headings");
    expect_table("a,b\nNew York,1\nSan Diego,", {{"New York", 1}, {"San Diego", {}}});
    expect_table("a\n1\n\"\"\n2", {{1}, {Value()}, {2}});
    expect_table("a,b\n1,2\n,\n3,4", {{1, 2}, {3, 4}}, "line 3 has only empty cells");
    expect_table("a,b\nx,1\nTotal,1", {{"x", 1}, {"Total", 1}}, "looks like a sum");
}

TEST_F(Attachments, ACharsetIsGuessedWithAWarningOrGiven) {
    const std::string path = file("towns.csv", "town\nPlze\xF2\n");
    const Warn warn = [&](const std::string& text) { warnings += text; };
    session().attach("given", path, warn, "cp1250");
    EXPECT_EQ(rows("SELECT * FROM given"), std::vector<Row>{{"Plzeň"}});
    EXPECT_EQ(warnings, "");
    session().attach("guessed", path, warn);
    EXPECT_THAT(warnings, HasSubstr("--charset"));
    session().attach("stray", path, warn, "utf-8");
    EXPECT_THAT(warnings, HasSubstr("line 2"));
    expect_error(ErrorKind::Usage, {"--charset", "'klingon'"},
                 [&] { session().attach("t", path, warn, "klingon"); });
}

}  // namespace
}  // namespace formsql
