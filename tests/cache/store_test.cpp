// Tests of the contract that every store must keep. Each runs on every kind of store.

#include <future>

#include "cache/cache.hpp"
#include "cache/open_store.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/redis_server.hpp"
#include "tests/support/small_world.hpp"

namespace formsql {
namespace {

class AnyStore : public testing::TestWithParam<std::string> {
protected:
    AnyStore() {
        if (GetParam() == "file") where = folder.path() / "cache.db";
        if (GetParam() == "redis") where = server.emplace().url();
        if (GetParam() == "cluster") where = cluster.emplace().url();
    }

    static ViewPtr view_of(int low, int high, std::vector<Row> rows, int64_t at = 1000) {
        return make_view(Region::where(0, ValueSet::spanning(Type::Integer, {{Bound{low}, Bound{high}}})),
                         std::move(rows), Time(at), 1);
    }

    static std::vector<ViewId> ids_in(const std::vector<Usage>& usages) {
        std::vector<ViewId> ids;
        for (const Usage& usage : usages) ids.push_back(usage.id);
        return ids;
    }

    const SourceRef source{make_source_id("small", ""), &small_schema(), std::chrono::hours(1)};
    const Schema keyed_schema{"keyed", small_schema().columns(), {0}};
    const SourceRef keyed{make_source_id("keyed", ""), &keyed_schema, std::chrono::minutes(1)};
    const Row a{1, "x", {}}, b{2, std::string("\0\xFF", 2), 0.5}, c{3, "", {}}, d{4, "x", {}};
    ScratchFolder folder;
    std::optional<RedisServer> server;
    std::optional<RedisCluster> cluster;
    std::string where = "memory";
};

TEST_P(AnyStore, TuplesAreCountedByTheirViewsAsInThePapersSecondFigure) {
    const std::unique_ptr<Store> store = open_store(where);
    const Transaction transaction(*store, Transaction::Writing);
    const ViewId first = store->insert(source, *view_of(1, 3, {a, b, c, b}));
    store->insert(source, *view_of(1, 1, {a}));
    const ViewId third = store->insert(source, *view_of(3, 3, {c}));
    EXPECT_EQ(store->totals().tuples, 3);
    EXPECT_EQ(store->rows(first), (std::vector{a, b, c, b}));
    const int64_t after = store->totals().bytes - store->exclusive_bytes(first);
    store->remove(first);
    store->remove(first);
    EXPECT_EQ(store->totals().tuples, 2) << "b goes, and a and c stay";
    EXPECT_EQ(store->totals().bytes, after);
    EXPECT_TRUE(!store->view(first) && !store->rows(first) && !store->usage(first));
    const ViewId fourth = store->insert(source, *view_of(3, 4, {c, d}));
    EXPECT_EQ(store->totals().tuples, 3) << "only d is new";
    store->remove(third);
    EXPECT_EQ(store->rows(fourth), (std::vector{c, d}));
    EXPECT_THAT(store->verify(), testing::IsEmpty());
}

TEST_P(AnyStore, OrdersKeysMetadataAndSourcesSpanAllSources) {
    const std::unique_ptr<Store> store = open_store(where);
    const Transaction transaction(*store, Transaction::Writing);
    const Row newer{1, "y", {}};
    const std::vector<ViewId> ids{store->insert(source, *view_of(1, 1, {a})),
                                  store->insert(keyed, *view_of(1, 2, {newer}, 2000)),
                                  store->insert(keyed, *view_of(1, 1, {a}))};
    for (const auto& [id, used, score] : {std::tuple(ids[0], 9, 0.5), {ids[1], 10, -1.0}, {ids[2], 2, 0.5}}) {
        Usage usage = store->usage(id).value();
        std::tie(usage.used, usage.score) = std::pair(used, score);
        store->update(usage);
    }
    EXPECT_EQ(ids_in(store->usages(UsageOrder::Oldest, 9, ids[1])), (std::vector{ids[1], ids[2]}));
    EXPECT_EQ(ids_in(store->usages(UsageOrder::LeastRecent, 2)), (std::vector{ids[2], ids[0]}));
    EXPECT_EQ(ids_in(store->usages(UsageOrder::MostRecent, 1)), std::vector{ids[1]});
    EXPECT_EQ(ids_in(store->usages(UsageOrder::LowestScore, 9)), (std::vector{ids[1], ids[2], ids[0]}));
    EXPECT_EQ(ids_in(store->usages(UsageOrder::FirstToExpire, 9)), (std::vector{ids[2], ids[1], ids[0]}));
    const std::vector<std::optional<KeyedRow>> found = store->rows_with_keys(keyed, {{1}, {2}});
    EXPECT_TRUE(found.at(0) && found[0]->row == newer && found[0]->seen_at == Time(2000) && !found.at(1));
    store->remove(ids[0]);
    ASSERT_EQ(store->sources().size(), 1);
    EXPECT_EQ(store->sources()[0].columns, keyed_schema.column_names());
    store->set_metadata(keyed.id, "n", "v");
    EXPECT_TRUE(store->metadata(keyed.id, "n") == "v" && !store->metadata(source.id, "n"));
    store->clear();
    EXPECT_TRUE(store->totals().bytes == 0 && !store->metadata(keyed.id, "n") && store->sources().empty());
    EXPECT_GT(store->insert(source, *view_of(1, 1, {})), ids[2]);
}

TEST_P(AnyStore, ASearchBegunBeforeAClearingIsNotStored) {
    Cache fetching(open_store(where), make_policy("lru"), kUnlimited);
    fetching.invalidate("small", source.id, {Region()}, Time(1500));
    fetching.clear(Time(2000));
    fetching.add(source, {view_of(1, 1, {a}, 1000), view_of(2, 2, {b}, 1999), view_of(3, 3, {c}, 2001)});
    EXPECT_EQ(fetching.totals().views, 1);
}

TEST_P(AnyStore, ARowThatTheSiteAddedToAnotherSearchDoesNotOutliveItsDeletion) {
    Cache cache(open_store(where), make_policy("lru"), kUnlimited);
    cache.add(keyed, {view_of(1, 1, {a, c, d}), view_of(2, 2, {b})});
    ASSERT_TRUE(cache.find_key(keyed, {3}, {}));
    cache.add(keyed, {view_of(3, 3, {}, 2000)});
    EXPECT_FALSE(cache.find_key(keyed, {3}, {}));
    ASSERT_TRUE(cache.find_key(keyed, {4}, {}));
    EXPECT_EQ(cache.invalidate("keyed", keyed.id, {view_of(4, 9, {})->region}, Time(3000)), 1);
    EXPECT_FALSE(cache.find_key(keyed, {4}, {}));
    EXPECT_TRUE(cache.find_key(keyed, {2}, {}));
}

TEST_P(AnyStore, RandomUseKeepsTheBudgetTheCountsAndTheRows) {
    for_many_seeds(8, [&](Random& random) {
        std::vector<Row> table(60);
        for (Row& row : table) row = random.pick(small_rows());
        const int64_t budget = random.between(200, 4000);
        Cache cache(open_store(where), make_policy(random.pick(policy_names())), budget);
        cache.clear({});
        for (int step = 0; step < 30; ++step) {
            const Region region = random_region(random, true);
            if (!region.empty())
                cache.add(source, {make_view(region, rows_in(region, table), Time(1000), 1)});
            ASSERT_LE(cache.totals().bytes, budget);
            const std::vector<ListedView> all = cache.list();
            const auto contains = [&](const ListedView& listed) {
                return !region.empty() && listed.view->region.contains(region);
            };
            EXPECT_EQ(std::ssize(cache.find(source, region, Relation::Containing, 99, {})),
                      std::count_if(all.begin(), all.end(), contains));
            if (!all.empty()) cache.count_use(random.pick(all).usage.id);
        }
        cache.for_each_view(source, Time::min(), [&](const View& view) {
            EXPECT_EQ(view.rows->rows(), rows_in(view.region, table));
        });
        EXPECT_THAT(cache.verify(), testing::IsEmpty());
    });
}

TEST_P(AnyStore, ThreeHundredViewsAreEachFoundByAnotherWorker) {
    Cache writer(open_store(where), make_policy("lru"), kUnlimited);
    std::optional<Cache> other;
    Cache& reader =
        where == "memory" ? writer : other.emplace(open_store(where), make_policy("lru"), kUnlimited);
    const auto count = [&](int low, int high) {
        reader.catch_up();
        return reader.find(source, view_of(low, high, {})->region, Relation::Overlapping, 999, {}).size();
    };
    for (int i = 0; i < 300; ++i) {
        EXPECT_EQ(count(i, i), 0);
        writer.add(source, {view_of(i, i, {})});
        EXPECT_EQ(count(i, i), 1);
    }
    EXPECT_EQ(writer.invalidate("small", source.id, {view_of(100, 199, {})->region}, Time(1)), 100);
    EXPECT_EQ(count(0, 999), 200);
    Cache fresh(open_store(where), make_policy("lru"), kUnlimited);
    EXPECT_EQ((where == "memory" ? writer : fresh)
                  .find(source, view_of(50, 249, {})->region, Relation::Overlapping, 999, {})
                  .size(),
              100);
}

TEST_P(AnyStore, WorkersKeepOneBudget) {
    const auto work = [&](const SourceRef& target, int first) {
        Cache cache(open_store(where), make_policy("sieve"), 2000);
        for (int i = first; i < first + 40; ++i) cache.add(target, {view_of(i, i, {{i, "x", {}}})});
        EXPECT_THAT(cache.verify(), testing::IsEmpty());
    };
    std::array workers{std::async(std::launch::async, work, source, 0),
                       std::async(std::launch::async, work, source, 20),
                       std::async(std::launch::async, work, keyed, 0)};
    for (auto& worker : workers) worker.get();
    const int64_t bytes = Cache(open_store(where), make_policy("lru"), kUnlimited).totals().bytes;
    EXPECT_TRUE(where == "memory" ? bytes == 0 : bytes > 1800 && bytes <= 2000) << bytes;
}

INSTANTIATE_TEST_SUITE_P(Stores, AnyStore, testing::Values("memory", "file", "redis", "cluster"),
                         [](const auto& instance) { return instance.param; });

}  // namespace
}  // namespace formsql
