// Tests of the formats of numbers, booleans, dates and times.

#include "tests/support/expect.hpp"
#include "web/formats/booleans.hpp"
#include "web/formats/numbers.hpp"
#include "web/formats/time_spelling.hpp"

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
    EXPECT_FALSE(DateFormat("%d/%m/%y").can_write(first_instant_from("1950-01-01")));
    expect_error(ErrorKind::Usage, {"needs a year"}, [] { DateFormat("%d.%m"); });
}

TEST(Amounts, TakeACurrencyAndTheNegativesOfAccounts) {
    const std::vector<std::pair<const char*, double>> cases{
        {"$1,200.50", 1200.5}, {"-$3.00", -3},        {"$-3.00", -3},       {"($4.50)", -4.5},
        {"$(4.50)", -4.5},     {"( 45 )", -45},       {"12.00-", -12},      {"7 €", 7},
        {"7\u00A0€-", -7},     {"7- €", -7},          {"\u2212£ .5", -0.5}, {"US$5", 5},
        {"+R$ 5", 5},          {"CHF 1'200.-", 1200}, {"5 kr.", 5},         {"₹1,23,456", 123456},
        {"($2019)", -2019},    {"(2,019)", -2019}};
    for (const auto& [text, value] : cases)
        EXPECT_EQ(read_amount(text, Type::Real, '.'), Value(value)) << text;
    EXPECT_EQ(read_amount("1.234,50- zł", Type::Real, ','), Value(-1234.5));
    EXPECT_EQ(read_amount("12,\u2013 €", Type::Integer, ','), Value(12)) << "The dash stands for the cents.";
    EXPECT_EQ(read_amount("($1,000.00)", Type::Integer, '.'), Value(-1000));
}

TEST(Amounts, AreRefusedUnlessTheyAreOneNumber) {
    for (const char* text :
         {"$",    "()",  "$-",  "$5 $6", "$5€",  "5$6",    "$5-$6",  "5-6",     "-5-",  "(-5)",
          "-(5)", "--5", "+-5", "(5",    "5)",   "((5))",  "(5)(6)", "$5k",     "$5M",  "$1e3",
          "50¢",  "12%", "5+",  "$1,5",  "12,-", "(2019)", "2019-",  "from $5", "5 kg", "$."})
        EXPECT_EQ(read_amount(text, Type::Real, '.'), std::nullopt) << text;
}

TEST(Booleans, AreReadFromTheUsualWords) {
    for (const char* text : {"true", "Yes", "Y", "ON", "1", "\u2714\uFE0F"})
        EXPECT_EQ(read_boolean(text), true) << text;
    for (const char* text : {"False", "no", "f", "off", "0", "\u2717"})
        EXPECT_EQ(read_boolean(text), false) << text;
    for (const char* text : {"", "2", "x", "yes y", "maybe", "-"})
        EXPECT_EQ(read_boolean(text), std::nullopt) << text;
}

TimeSpelling timestamps(const std::string& format, const std::string& zone = "UTC") {
    const DateFormat dates = format.empty() ? DateFormat::rfc3339() : DateFormat(format);
    return {Type::Timestamp, dates, dates, TimeZone::named(zone)};
}

TEST(Timestamps, AreReadAsUtc) {
    const std::vector<std::array<const char*, 3>> cases{
        {"", "2024-03-02T01:30:00+02:00", "2024-03-01 23:30:00"},
        {"", "2024-03-02t09:30:00.5z", "2024-03-02 09:30:00.500"},
        {"", "2024-03-02 09:30:00.000000+00", "2024-03-02 09:30:00"},
        {"", "2024-03-02T09:30:00.1234567-0330", "2024-03-02 13:00:00.123456700"},
        {"", "2024-03-02 09:30 UTC", "2024-03-02 09:30:00"},
        {"", "2016-12-31T23:59:60Z", "2016-12-31 23:59:59"},
        {"", "2024-02-29T24:00:00", "2024-03-01 00:00:00"},
        {"", "2024-03-02", "2024-03-02 00:00:00"},
        {"%a, %d %b %Y %T %Z", "Sat, 02 Mar 2024 09:30:00 GMT", "2024-03-02 09:30:00"},
        {"%D %I:%M %p", "3/2/24 12:05\u202Fa.m.", "2024-03-02 00:05:00"},
        {"%D %I:%M %p", "3/2/24 12:05 PM", "2024-03-02 12:05:00"},
        {"%Y%m%d%H%M%S.%f", "20240302093001", "2024-03-02 09:30:01"},
        {"%F %H:%M:%f", "2024-03-02 09:30:01.25", "2024-03-02 09:30:01.250"},
        {"epoch", "1709371200.25", "2024-03-02 09:20:00.250"},
        {"epoch_ms", "-1", "1969-12-31 23:59:59.999"}};
    for (const auto& [format, text, value] : cases)
        EXPECT_EQ(timestamps(format).read(text), Value(value)) << text;
    for (const char* text : {"2024-03-02T25:00:00Z", "2024-03-02T09:60", "2024-03-02T09:30:00+24:00",
                             "2024-03-02T09:30:00 CST", "2024-03-02T09:30:00.", "2024-03-02T09",
                             "2024-02-30T09:30", "9999-12-31T23:00:00-05:00", "1709371200"})
        EXPECT_EQ(timestamps("").read(text), std::nullopt) << text;
    for (const char* text : {"1709371200000", "1e9", "-", "1.2.3"})
        EXPECT_EQ(timestamps("epoch").read(text), std::nullopt) << text;
    EXPECT_EQ(timestamps("%D %I:%M %p").read("3/2/24 13:05 AM"), std::nullopt);
}

TEST(Timestamps, WithNoOffsetAreInTheirZone) {
    const TimeSpelling oslo = timestamps("", "Europe/Oslo");
    EXPECT_EQ(oslo.read("2024-07-02 09:30"), Value("2024-07-02 07:30:00"));
    EXPECT_EQ(oslo.read("2024-07-02 09:30Z"), Value("2024-07-02 09:30:00"));
    EXPECT_EQ(oslo.read("2024-03-31 02:30"), Value("2024-03-31 01:30:00")) << "a skipped time";
    EXPECT_EQ(oslo.read("2024-10-27 02:30"), Value("2024-10-27 00:30:00")) << "a repeated time";
    EXPECT_EQ(oslo.read("2100-07-02 09:30"), Value("2100-07-02 07:30:00"));
    EXPECT_EQ(timestamps("%FT%TZ", "Europe/Oslo").read("2024-07-02T09:30:00Z"), Value("2024-07-02 09:30:00"));
    EXPECT_EQ(timestamps("", "-03:30").read("2024-07-02 09:30"), Value("2024-07-02 13:00:00"));
    for (const char* name : {"Europe/Olso", "BST", "", "+25"})
        expect_error(ErrorKind::Usage, {"unknown zone"}, [&] { TimeZone::named(name); });
}

TEST(Timestamps, AreWrittenRoundedOutwards) {
    using enum Operator;
    const Value time = "2024-03-02 12:30:15.250";
    EXPECT_EQ(timestamps("").write(GreaterEqual, time), "2024-03-02T12:30:15Z");
    EXPECT_EQ(timestamps("").write(Greater, time), "2024-03-02T12:30:14Z");
    EXPECT_EQ(timestamps("").write(Less, time), "2024-03-02T12:30:16Z");
    EXPECT_EQ(timestamps("").write(Equal, time), std::nullopt);
    EXPECT_EQ(timestamps("%FT%T.%f%:z").write(Equal, time), "2024-03-02T12:30:15.250+00:00");
    EXPECT_EQ(timestamps("%-d.%-m.%y %-I:%M %p", "Europe/Oslo").write(LessEqual, time), "2.3.24 1:31 PM");
    EXPECT_EQ(timestamps("epoch_ms").write(GreaterEqual, time), "1709382615250");
    EXPECT_EQ(timestamps("").write(LessEqual, "9999-12-31 23:59:59"), std::nullopt);
}

}  // namespace
}  // namespace formsql
