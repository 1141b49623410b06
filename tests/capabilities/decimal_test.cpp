// Tests that decimals are read as SQLite reads its literals, and written as they were read.

#include "capabilities/values/decimal.hpp"

#include <random>

#include "base/sqlite/database.hpp"
#include "tests/support/expect.hpp"
#include "web/formats/numbers.hpp"

namespace formsql {
namespace {

TEST(Decimals, EqualTheirLiteralsAndKeepTheirText) {
    std::mt19937_64 random(test_seed());
    Database database(":memory:", "SQLite");
    std::vector<std::string> texts{"69.007911", "-69.007911", "0.1", "0.30000000000000004"};
    // SQLite 3.40 misses the nearest double for about one text in 4,000.
    while (texts.size() < 30'000)
        texts.push_back(fmt::format("{}.{:07}{}", random() % 1000, random() % 10'000'000, 1 + random() % 9));
    database.script("CREATE TABLE literals(x REAL)");
    for (const std::string& text : texts) {
        database.script("REPLACE INTO literals(rowid, x) VALUES (1, " + text + ")");
        const Value value = read_number(text, Type::Real, '.').value_or(Value());
        ASSERT_EQ(database.integer("SELECT x = ? FROM literals", value.real()), 1) << text;
        ASSERT_EQ(write_number(value), text);
        ASSERT_EQ(value.to_text(), text);
    }
    EXPECT_FALSE(parse_decimal("1e999"));
    EXPECT_FALSE(parse_decimal("1x"));
}

}  // namespace
}  // namespace formsql
