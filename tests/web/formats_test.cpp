// Tests of the formats of numbers and dates.

#include "tests/support/expect.hpp"
#include "web/formats/date_format.hpp"
#include "web/formats/numbers.hpp"

namespace formsql {
namespace {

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

}  // namespace
}  // namespace formsql
