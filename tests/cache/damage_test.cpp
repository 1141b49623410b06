// Tests of caches whose bytes have been changed or cut.

#include "base/sqlite/database.hpp"
#include "cache/store/codec.hpp"
#include "tests/support/program.hpp"
#include "tests/support/redis_server.hpp"

namespace formsql {
namespace {

using Damage = Program;

TEST_F(Damage, VerifyFindsAChangedValueInAFile) {
    // The hash of a flight covers the row, and that of a day of weather covers its key of two columns.
    for (const auto& [statement, old_text] :
         {std::pair(kTrip, "DCA"), {"SELECT * FROM weather WHERE airport = 'BOS'", "BOS"}}) {
        ask(statement);
        EXPECT_THAT(cache().verify(), testing::IsEmpty());
        Database file(settings.cache, "");
        file.run(
            "UPDATE tuples SET data = CAST(replace(data, ?, 'XYZ') AS BLOB) WHERE id = (SELECT min(id) FROM "
            "tuples)",
            std::string_view(old_text));
        EXPECT_THAT(cache().verify(), testing::ElementsAre(HasSubstr("has changed"))) << statement;
        cache().clear(now);
    }
}

TEST_F(Damage, VerifyFindsAnyChangedValueInRedis) {
    const RedisServer server;
    settings.cache = server.url();
    ask("SELECT * FROM hotels WHERE airport = 'LAX'");
    EXPECT_THAT(cache().verify(), testing::IsEmpty());
    const std::string key = server.keys("*:tuples").at(0);
    std::string name = server.call({"HKEYS", key}).items.at(0).text;
    if (name.empty()) name = server.call({"HKEYS", key}).items.at(1).text;
    server.call({"HSET", key, name, replace_all(server.call({"HGET", key, name}).text, "LAX", "XYZ")});
    EXPECT_THAT(cache().verify(), testing::ElementsAre(HasSubstr("has changed")));
    restart();
}

}  // namespace
}  // namespace formsql
