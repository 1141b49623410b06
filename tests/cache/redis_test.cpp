// Tests of what is particular to Redis: lost keys, passwords, clusters, and the coordination of workers.

#include <csignal>
#include <future>

#include "cache/open_store.hpp"
#include "cache/store/redis/address.hpp"
#include "tests/support/program.hpp"
#include "tests/support/random_sql.hpp"
#include "tests/support/redis_server.hpp"

namespace formsql {
namespace {

class OnRedis : public Program {
protected:
    OnRedis() {
        settings.cache = server.url();
        settings.clock = system_time;
    }

    /// Runs statements on another thread with a separate Mediator, and expects SQLite's answers.
    std::future<void> worker(std::vector<std::string> statements) {
        return std::async(std::launch::async, [this, statements = std::move(statements)] {
            Mediator mediator(settings);
            Session worker_session(mediator);
            Oracle truth;
            for (const std::string& statement : statements) {
                RowCollector answer;
                worker_session.run(sql::only_statement(statement), {.query = statement_options.query},
                                   answer);
                EXPECT_TRUE(truth.accepts(statement, answer.rows));
            }
        });
    }

    RedisServer server;
};

TEST(RedisAddress, TakesAUserAPasswordAndADatabaseAndShowsNoPassword) {
    const redis::Address whole = redis::parse_address("redis://ada:p%40ss/w@rd@[::1]:7000/3", "unused");
    EXPECT_EQ(whole.user + " " + whole.password + " " + whole.text(), "ada p@ss/w@rd redis://[::1]:7000/3");
    EXPECT_EQ(redis::parse_address("redis://sesame@host").password, "sesame");
    EXPECT_EQ(redis::parse_address("redis://ada@host/", "sesame").user, "ada");
    EXPECT_EQ(redis::parse_address("redis://ada:@host/", "sesame").password, "sesame");
    for (const char* mistyped : {"redis:/:sesame@host", "localhost:6379"})
        expect_error(ErrorKind::Usage, {"redis://HOST"}, [&] { open_store(mistyped); });
    for (const char* wrong : {"redis://:sesame@", "redis://host:sesame", "redis://host?password=sesame"})
        EXPECT_THAT(expect_error(ErrorKind::Usage, {"redis://HOST"}, [&] { redis::parse_address(wrong); }),
                    Not(HasSubstr("sesame")));
}

TEST_F(OnRedis, ThePasswordComesFromTheUrlOrTheEnvironmentAndIsNeverPrinted) {
    server.call({"CONFIG", "SET", "requirepass", "sesame"});
    const std::string address = server.url().substr(8);
    EXPECT_EQ(shell("formsql cache stats --cache redis://:sesame@" + address +
                    " && FORMSQL_REDIS_PASSWORD=sesame formsql cache verify --cache redis://" + address),
              0)
        << err;
    EXPECT_THAT(out, testing::AllOf(HasSubstr(server.url()), Not(HasSubstr("sesame"))));
    EXPECT_EQ(shell("formsql cache stats --cache redis://:sesamoid@" + address), 1);
    EXPECT_THAT(err, testing::AllOf(HasSubstr("password"), Not(HasSubstr("sesamoid"))));
    refused(kTrip, ErrorKind::Local, {"FORMSQL_REDIS_PASSWORD"});
}

TEST(RedisRefusals, NameWhatTheAccountLacksOrThatTheServerIsFull) {
    const RedisServer server;
    server.call({"ACL", "SETUSER", "app", "on", ">word", "~formsql:*", "+@read", "+@write", "+@scripting",
                 "+@connection"});
    const std::string url = fmt::format("redis://app:word@127.0.0.1:{}", server.port());
    expect_error(ErrorKind::Local, {"+time"}, [&] { open_store(url); });
    server.call({"ACL", "SETUSER", "app", "+time"});
    const std::unique_ptr<Store> first = open_store(url);
    server.call({"CONFIG", "SET", "maxclients", "1"});
    expect_error(ErrorKind::Local, {"clients"}, [&] { open_store(url); });
}

TEST_F(OnRedis, ALaterFormatIsRefusedUntouched) {
    server.call({"HSET", "formsql:{ledger}:state", "format", "99"});
    refused(kTrip, ErrorKind::Local, {"format 99"});
    EXPECT_EQ(server.call({"HLEN", "formsql:{ledger}:state"}).number, 1);
}

TEST_F(OnRedis, AnyKeyThatIsLostMakesAMissAtWorst) {
    const std::string hotels = "SELECT * FROM hotels WHERE airport = 'BOS'";
    ask(hotels);
    const std::vector<std::string> keys = server.keys("*");
    ASSERT_GT(keys.size(), 10);
    for (const std::string& key : keys) {
        SCOPED_TRACE(key);
        restart();
        server.call({"DEL", key});
        const int64_t requests = ask(hotels);
        const bool holds_views = key.find("{ledger}") == std::string::npos && !key.ends_with(":workers");
        EXPECT_TRUE(requests > 0 || !holds_views);
        EXPECT_EQ(ask(hotels + " AND stars = 5"), 0);
        EXPECT_THAT(cache().verify(), testing::IsEmpty());
        EXPECT_EQ(cache().totals().views, 1);
    }
}

TEST_F(OnRedis, AFullRedisRefusesNewViewsAndStillLetsOldOnesGo) {
    ask(kTrip);
    ask("SELECT * FROM hotels WHERE airport = 'BOS'");
    server.call({"CONFIG", "SET", "maxmemory", "1"});
    refused("SELECT * FROM hotels WHERE airport = 'LAX'", ErrorKind::Local, {"out of memory"});
    EXPECT_EQ(Mediator(settings).invalidate("flights", std::nullopt), 1);
    cache().clear(now);
    EXPECT_EQ(cache().totals().views, 0);
}

TEST_F(OnRedis, AWorkerOutlivesARestartAndTrustsNothingFromBeforeIt) {
    const int64_t pages = ask(kTrip);
    server.stop();
    refused(kTrip, ErrorKind::Local, {server.url()});
    server.start();
    worker({"SELECT * FROM flights WHERE org = 'BOS' AND dst = 'PIT'"}).get();
    EXPECT_EQ(ask(kTrip), pages);
    EXPECT_EQ(ask("SELECT * FROM flights WHERE org = 'BOS' AND dst = 'PIT'"), 0);
}

TEST_F(OnRedis, AWarmHitIsOneRoundTripAndNoneIsMadeAfterAnInvalidation) {
    const int64_t pages = ask(kTrip);
    ask(kTrip + " AND stp = 1");
    worker({"SELECT * FROM flights WHERE org = 'BOS' AND dst = 'PIT'"}).get();
    const int64_t before = server.script_calls();
    EXPECT_EQ(ask(kTrip + " AND stp = 2"), 0);
    EXPECT_EQ(server.script_calls() - before, 1);
    EXPECT_EQ(Mediator(settings).invalidate("flights", "org = 'LAX'"), 1);
    EXPECT_EQ(ask(kTrip), pages);
}

TEST_F(OnRedis, ARegionIsFetchedOnceEvenIfThatOutlastsALease) {
    site.set_latency(Duration(1500));
    std::array workers{worker({kTrip}), worker({kTrip}), worker({kTrip})};
    for (auto& running : workers) running.get();
    const std::vector<std::string> targets = sent();
    EXPECT_EQ(targets.size(), 3);
    EXPECT_EQ(std::set(targets.begin(), targets.end()).size(), 3);
}

TEST_F(OnRedis, AKilledWorkerCannotKeepItsLeaseNorItsLock) {
    site.hold_until_at_once(SIZE_MAX);
    const Process doomed({"env", "TESTBED_SITE=" + site.url(), FORMSQL_BUILD_DIR "/bin/formsql", "query",
                          "--fetch", "narrow", "--cache", server.url(), kTrip},
                         folder.path());
    wait_until("its request", [&] { return site.max_at_once() > 0; });
    doomed.signal(SIGKILL);
    EXPECT_EQ(server.keys("*:leases").size(), 1);
    const std::unique_ptr<Store> stuck = open_store(server.url());
    stuck->begin(true);
    site.hold_until_at_once(0);
    EXPECT_EQ(ask(kTrip), 3);
    expect_error(ErrorKind::Local, {"lost its turn"}, [&] { stuck->remove(cache().list().at(0).usage.id); });
    EXPECT_EQ(ask(kTrip), 0);
}

TEST_F(OnRedis, WorkersKeepOneRateAndOnePause) {
    edit("flights", "\"unlimited\"", "\"3/300ms\"");
    std::vector<std::future<void>> workers;
    for (const char* org : {"BOS", "CLT", "PIT", "SFO"})
        workers.push_back(
            worker({fmt::format("SELECT * FROM flights WHERE org = '{}' AND dst = 'LAX'", org)}));
    for (auto& running : workers) running.get();
    std::vector<FakeSite::Entry> log = site.take_log();
    ASSERT_GE(log.size(), 7);
    EXPECT_GE(log[6].at - log[0].at, Duration(450))
        << "seven requests take two spans, less what the first was late";

    site.inject([once = true](const ServerRequest& /*request*/, ServerResponse& response) mutable {
        if (std::exchange(once, false)) response = {"", 429, "text/plain", {{"Retry-After", "1"}}};
    });
    auto told = worker({kTrip});
    wait_until("the pause", [&] { return !server.keys("*:pause").empty(); });
    ask("SELECT * FROM flights WHERE org = 'DCA' AND dst = 'BOS'");
    told.get();
    log = site.take_log();
    EXPECT_GE(log.at(1).at - log.at(0).at, Duration(990));
}

TEST_F(OnRedis, OnAClusterAnswersHoldWhileSlotsMove) {
    RedisCluster cluster;
    settings.cache = cluster.url();
    settings.cache_size = 60'000;
    ask("SELECT * FROM hotels WHERE airport = 'BOS'");
    EXPECT_THAT(cluster.keys("*"),
                testing::Each(testing::MatchesRegex("formsql:[{](ledger|source-..)[}]:.*")));
    const std::string key = cluster.keys("*:keyed").at(0);
    cluster.move_slot_of(key, [&] {
        restart();
        EXPECT_EQ(ask("SELECT * FROM hotels WHERE airport = 'BOS' AND stars = 5"), 0);
        restart();
    });
    Random random(test_seed());
    std::vector<std::string> statements(40);
    for (std::string& statement : statements) statement = random_statement(random);
    std::array workers{worker(statements), worker({statements.rbegin(), statements.rend()})};
    do {
        for (const std::string& moved : {key, std::string("formsql:{ledger}:state")})
            cluster.move_slot_of(moved, [] { std::this_thread::sleep_for(Duration(20)); });
    } while (workers.front().wait_for(Duration(200)) != std::future_status::ready);
    for (auto& running : workers) running.get();
    EXPECT_THAT(cache().verify(), testing::IsEmpty());
    EXPECT_LE(cache().totals().bytes, settings.cache_size);
}

}  // namespace
}  // namespace formsql
