#include "tests/support/sql_file.hpp"

#include "tests/support/expect.hpp"

namespace formsql {
namespace {

std::string complaint_about(const std::string& script) {
    try {
        parse_sql_file(script);
    } catch (const std::invalid_argument& error) {
        return error.what();
    }
    return "none";
}

TEST(SqlFileDirectives, BelongToTheStatementBelowThem) {
    const std::vector<SqlCase> cases = parse_sql_file(
        "-- requests: 12\n-- This is prose: it may have a colon.\n-- match: exact disjoint\r\n"
        "-- means: SELECT 2\n-- fetch: auto\nSELECT 1;\n\n"
        "SELECT '-- requests: x' /* ; */ FROM t;\n"
        "-- error: line 1: no such table\nSELECT\n  3");
    ASSERT_EQ(cases.size(), 3);
    EXPECT_EQ(cases[0].statement, "SELECT 1");
    EXPECT_EQ(cases[0].requests, 12);
    EXPECT_EQ(cases[0].match, "exact disjoint");
    EXPECT_EQ(cases[0].means, "SELECT 2");
    EXPECT_EQ(cases[0].fetch, "auto");
    EXPECT_FALSE(cases[0].error);
    EXPECT_EQ(cases[1].statement, "SELECT '-- requests: x' /* ; */ FROM t");
    EXPECT_FALSE(cases[1].requests || cases[1].match || cases[1].means || cases[1].error || cases[1].fetch);
    EXPECT_EQ(cases[2].error, "line 1: no such table");
}

TEST(SqlFileDirectives, AMalformedOneIsNotTakenForProse) {
    for (const std::string comment :
         {"-- requests 2", "-- requests:2", "--requests: 2", "--  requests: 2", "-- requests : 2",
          "-- requests:", "-- requests = 2", "-- Requests: 2", "-- Requests 2", "-- Error: it only reads.",
          "-- Error : it only reads.", "--- requests: 2", "/* requests: 2 */"})
        EXPECT_THAT(complaint_about("SELECT 1;\n" + comment + "\nSELECT 2"),
                    HasSubstr("line 2: a comment must be"))
            << comment;
}

TEST(SqlFileDirectives, AWrongNameOrValueIsRefused) {
    EXPECT_EQ(complaint_about("-- request: 2\nSELECT 1"), "line 1: there is no directive 'request'");
    EXPECT_EQ(complaint_about("-- requests: two\nSELECT 1"), "line 1: 'requests' cannot be 'two'");
    EXPECT_EQ(complaint_about("-- requests: -1\nSELECT 1"), "line 1: 'requests' cannot be '-1'");
    EXPECT_EQ(complaint_about("-- requests: 1 -- match: exact\nSELECT 1"),
              "line 1: 'requests' cannot be '1 -- match: exact'");
    EXPECT_EQ(complaint_about("-- match: exactly\nSELECT 1"), "line 1: 'match' cannot be 'exactly'");
    EXPECT_EQ(complaint_about("-- fetch: wide\nSELECT 1"), "line 1: 'fetch' cannot be 'wide'");
}

TEST(SqlFileDirectives, OneThatWouldHaveNoEffectIsRefused) {
    EXPECT_EQ(complaint_about("-- requests: 0\n-- requests: 1\nSELECT 1"),
              "line 2: 'requests' is given twice");
    EXPECT_EQ(complaint_about("-- error: x\n-- means: SELECT 2\nSELECT 1"),
              "line 2: 'means' and 'error' exclude each other");
    for (const char* script :
         {"SELECT 1;\n-- requests: 0\n", "SELECT\n-- requests: 0\n1", "\nSELECT 1; -- requests: 0\nSELECT 2"})
        EXPECT_EQ(complaint_about(script), "line 2: a directive must stand above a statement") << script;
    EXPECT_EQ(complaint_about("-- Nothing is here.\n"), "line 1: the file has no statement");
}

}  // namespace
}  // namespace formsql
