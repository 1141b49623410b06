// Tests of the cache: its codec, its index, pinning, the correction of older views, and damaged files.

#include "cache/cache.hpp"

#include "base/sqlite/database.hpp"
#include "base/text/files.hpp"
#include "cache/index/held_views.hpp"
#include "cache/open_store.hpp"
#include "cache/store/codec.hpp"
#include "testbed/sites/sites.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/small_world.hpp"

namespace formsql {
namespace {

constexpr Time kNow{1'000'000};
const SourceRef kSource{7, &small_schema(), std::chrono::hours(1)};

Region numbers(int low, int high) {
    return Region::where(0, ValueSet::spanning(Type::Integer, {{Bound{low}, Bound{high}}}));
}

Row row(int n, const char* text = "x") {
    return {n, text, {}};
}

std::vector<Row> cached_rows(Cache& cache, const Region& region) {
    const std::vector<ViewPtr> found = cache.find(kSource, region, Relation::Same, 1, Time::min());
    return found.empty() ? std::vector<Row>{{"no view"}}
                         : sorted(cache.pin(kSource, found.front())->rows->rows());
}

TEST(Codec, RowsAndRegionsComeBackTheSame) {
    for_many_seeds(200, [](Random& random) {
        const Region region = random_region(random, true);
        EXPECT_TRUE(decode_region(encode_region(region)) == region);
        const Row row = random.pick(small_rows());
        EXPECT_EQ(decode_row(encode_row(row)), row);
    });
    const std::string bytes = encode_row({"some text"});
    expect_error(ErrorKind::Local, {"damaged"}, [&] { decode_row(bytes.substr(0, 4)); });
}

TEST(Index, FindsWhatAScanOfAllViewsFinds) {
    for_many_seeds(10, [](Random& random) {
        HeldViews index(small_schema());
        std::vector<Region> regions;
        while (regions.size() < 80) {
            if (const Region region = random_region(random, true); !region.empty())
                index.add(make_view(regions.emplace_back(region), {}, kNow, 1));
        }
        for (int i = 0; i < 30; ++i) {
            const Region asked = random.chance(0.2) ? random.pick(regions) : random_region(random, true);
            for (const Relation relation : {Relation::Same, Relation::Containing, Relation::Overlapping}) {
                const auto expected = std::count_if(regions.begin(), regions.end(), [&](const Region& held) {
                    return is_related(held, relation, asked);
                });
                if (asked.empty()) continue;
                // The index may skip a view that only seems to overlap, but never one that shares a row.
                const auto sharing = std::count_if(regions.begin(), regions.end(), [&](const Region& held) {
                    return is_related(held, relation, asked) &&
                           (relation != Relation::Overlapping ||
                            !rows_in(held.intersect(asked), small_rows()).empty());
                });
                const auto found = std::ssize(index.find(asked, relation, 1000));
                ASSERT_TRUE(found >= sharing && found <= expected)
                    << found << " of " << sharing << " to " << expected;
            }
        }
    });
}

TEST(Cache, APinnedViewOutlivesItsEviction) {
    Cache cache(open_store("memory"), make_policy("lru"), kUnlimited);
    cache.add(kSource, {make_view(numbers(1, 2), {row(1), row(1)}, kNow, 1)});
    const ViewPtr pinned =
        cache.pin(kSource, cache.find(kSource, numbers(1, 1), Relation::Containing, 1, kNow).at(0));
    cache.clear(kNow);
    EXPECT_EQ(pinned->rows->rows(), (std::vector{row(1), row(1)}));
    EXPECT_EQ(cache.totals().bytes, 0);
}

TEST(Cache, ANewerFetchCorrectsOlderViewsAndAnOlderOneCorrectsNone) {
    Cache cache(open_store("memory"), make_policy("lru"), kUnlimited);
    cache.add(kSource, {make_view(numbers(1, 4), {row(1), row(3), row(4)}, kNow, 1)});
    cache.add(kSource, {make_view(numbers(3, 6), {row(4, "new"), row(6)}, kNow + Time(5), 1)});
    EXPECT_EQ(cached_rows(cache, numbers(1, 4)), (std::vector{row(1), row(4, "new")}));
    cache.add(kSource, {make_view(numbers(6, 7), {row(6, "slow")}, kNow + Time(1), 1)});
    EXPECT_EQ(cached_rows(cache, numbers(3, 6)), (std::vector{row(4, "new"), row(6)}));
    EXPECT_EQ(cache.totals().views, 2);
}

TEST(Cache, ASearchBegunBeforeAnInvalidationIsNotStored) {
    Cache cache(open_store("memory"), make_policy("lru"), kUnlimited);
    cache.invalidate("small", kSource.id, {Region()}, kNow);
    cache.add(kSource, {make_view(numbers(1, 1), {}, kNow - Time(1), 1),
                        make_view(numbers(2, 2), {}, kNow + Time(1), 1)});
    EXPECT_EQ(cache.totals().views, 1);
}

TEST(CacheFile, OneThatIsNotOursOrIsNewerIsRefusedUntouched) {
    const ScratchFolder folder;
    const std::string path = folder.path() / "file";
    for (const std::string& text : {std::string(2000, 'x'), std::string("x")}) {
        write_file(path, text);
        expect_error(ErrorKind::Local, {path, "not a formsql cache"}, [&] { open_store(path); });
        EXPECT_EQ(read_text_file(path), text);
    }
    std::filesystem::remove(path);
    Database(path, "").script("CREATE TABLE precious(x)");
    expect_error(ErrorKind::Local, {"not a formsql cache"}, [&] { open_store(path); });
    EXPECT_EQ(Database(path, "").integer("SELECT count(*) FROM sqlite_schema"), 1);
    std::filesystem::remove(path);
    open_store(path);
    Database(path, "").script("PRAGMA user_version = 99");
    expect_error(ErrorKind::Local, {"format 99"}, [&] { open_store(path); });
}

TEST(CacheFile, VerifyFindsDamageAndADamagedViewIsAMiss) {
    const ScratchFolder folder;
    const std::string path = folder.path() / "cache.db";
    Cache(open_store(path), make_policy("lru"), kUnlimited)
        .add(kSource, {make_view(numbers(1, 2), {row(1), row(2)}, kNow, 1)});
    Database(path, "").script("DELETE FROM tuples WHERE id = 1; UPDATE tuples SET refs = 5");
    Cache cache(open_store(path), make_policy("lru"), kUnlimited);
    EXPECT_THAT(cache.verify(), testing::ElementsAre(HasSubstr("reference count of 5"),
                                                     HasSubstr("tuple 1 is missing"), HasSubstr("totals")));
    EXPECT_EQ(cache.pin(kSource, cache.find(kSource, numbers(1, 2), Relation::Same, 1, kNow).at(0)), nullptr);
}

}  // namespace
}  // namespace formsql
