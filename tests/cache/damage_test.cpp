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

TEST_F(Damage, AFileThatIsCutAnywhereCanBeCleared) {
    for (const char* size : {"200", "4096", "-4096", "-30000"}) {
        EXPECT_EQ(shell(fmt::format(R"(formsql query "$TRIP" && truncate -s {} cache.db)", size)), 0) << err;
        EXPECT_EQ(shell("formsql cache verify"), 1) << size;
        EXPECT_THAT(err, HasSubstr("formsql cache clear")) << size;
        EXPECT_EQ(shell(R"(formsql cache clear && formsql query "$TRIP" && formsql cache verify)"), 0)
            << size << err;
    }
}

TEST_F(Damage, ClearingLeavesAnotherProgramsCutFileAlone) {
    Database(settings.cache, "").script("CREATE TABLE precious AS SELECT zeroblob(50000)");
    EXPECT_EQ(shell("truncate -s 9000 cache.db; cp cache.db before; formsql cache clear"), 1);
    EXPECT_EQ(shell("cmp cache.db before"), 0);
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
