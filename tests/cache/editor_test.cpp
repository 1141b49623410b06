// Tests of Cache::Editor, and of the assertions that guard what is stored and read.

#include "base/assert.hpp"
#include "cache/cache.hpp"
#include "cache/matching/read_views.hpp"
#include "cache/open_store.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/small_world.hpp"

namespace formsql {
namespace {

class CacheEditing : public testing::Test {
protected:
    static Region up_to(int high) {
        return Region::where(0, ValueSet::where(Type::Integer, Comparison::LessEqual, high));
    }

    ViewId put(const Region& region, const char* text, int fetched_at) {
        ViewId id = 0;
        cache.edit([&](const Cache::Editor& editor) {
            id = editor.put(source, *make_view(region, {{text}}, Time(fetched_at), 1, "extra"));
        });
        return id;
    }

    ViewPtr stored(const Region& region) {
        return cache.find(source, region, Relation::Same, 1, Time::min()).at(0);
    }

    Value text_in(const Region& region) { return cache.pin(stored(region), 1)->rows->rows().at(0).at(0); }

    const SourceRef source{7, &small_schema(), std::chrono::hours(1)};
    Cache cache{open_store("memory"), make_policy("lru"), kUnlimited};
};

TEST_F(CacheEditing, PutCorrectsNoOverlappingViewAndKeepsTheAnnotation) {
    put(up_to(9), "wide", 1);
    put(up_to(5), "narrow", 2);
    EXPECT_EQ(text_in(up_to(9)), Value("wide"));
    EXPECT_EQ(text_in(up_to(5)), Value("narrow"));
    EXPECT_EQ(stored(up_to(9))->annotation, "extra");
}

TEST_F(CacheEditing, OfTwoViewsOfOneRegionTheLaterFetchStays) {
    put(up_to(9), "first", 1);
    EXPECT_NE(put(up_to(9), "third", 3), 0);
    EXPECT_EQ(put(up_to(9), "second", 2), 0);
    EXPECT_EQ(text_in(up_to(9)), Value("third"));
    EXPECT_EQ(cache.totals().views, 1);
}

TEST_F(CacheEditing, AViewThatBreaksAnInvariantIsNeitherStoredNorRead) {
    const auto unpinned = std::make_shared<const View>(View{.region = up_to(1)});
    auto miscounted = std::make_shared<View>(*make_view(up_to(1), {{1, "a", {}}}, {}, 1));
    miscounted->row_count = 2;
    EXPECT_THROW(cache.add(source, {unpinned}), InternalError);
    EXPECT_THROW(cache.add(source, {miscounted}), InternalError);
    EXPECT_THROW(cache.add(source, {make_view(up_to(1), {{1}}, {}, 1)}), InternalError);
    EXPECT_EQ(cache.totals().views, 0);
    std::vector<const Row*> rows;
    EXPECT_THROW(read_views(small_schema(), {unpinned}, Region(), rows), InternalError);
}

}  // namespace
}  // namespace formsql
