// Tests of the replacement policies, by the views that each evicts on a fixed trace.

#include "cache/cache.hpp"
#include "cache/open_store.hpp"
#include "testbed/experiments/clairvoyant.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/small_world.hpp"

namespace formsql {
namespace {

const SourceRef kTraced{7, &small_schema(), std::chrono::hours(1)};

Region region_of(int n) {
    return Region::where(0, ValueSet::of(Type::Integer, {n}));
}

/// Replays a trace of queries, each for one number, on a cache with room for three views of one row.
class Trace {
public:
    explicit Trace(std::unique_ptr<Policy> policy)
        : cache_(open_store("memory"), std::move(policy), 3 * bytes_of_one()) {}

    /// Returns the numbers that were evicted, in order. Fetching the number 9 costs nine requests.
    std::string run(const std::string& numbers) {
        std::string evicted;
        for (position = 0; position < numbers.size(); ++position) {
            const int n = numbers[position] - '0';
            const std::string before = held();
            if (const std::vector<ViewPtr> found = cache_.find(kTraced, region_of(n), Relation::Same, 1, {});
                !found.empty()) {
                cache_.count_use(found.front()->id);
            } else {
                cache_.add(kTraced, {view_of(n)});
            }
            std::copy_if(before.begin(), before.end(), std::back_inserter(evicted),
                         [after = held()](char number) { return after.find(number) == std::string::npos; });
        }
        return evicted;
    }

    static inline size_t position = 0;

private:
    static ViewPtr view_of(int n) { return make_view(region_of(n), {{n, "x", {}}}, {}, n == 9 ? 9 : 1); }

    static int64_t bytes_of_one() {
        Cache cache(open_store("memory"), make_policy("lru"), kUnlimited);
        cache.add(kTraced, {view_of(1)});
        return cache.totals().bytes;
    }

    std::string held() {
        std::string numbers;
        cache_.for_each_view(kTraced, {},
                             [&](const View& view) { numbers += view.rows->rows().at(0)[0].to_text(); });
        return numbers;
    }

    Cache cache_;
};

const std::string kTrace = "9112324155361";

TEST(Policies, EvictExactlySoOnAFixedTrace) {
    const std::vector<std::pair<std::string, std::string>> evictions{
        {"lru", "9132415"},      {"mru", "2321536"},          {"lfu", "93423"},   {"distance", "914126"},
        {"impact:1:1", "93423"}, {"impact:1:100", "9132415"}, {"sieve", "93243"}, {"gdsf", "23124135"}};
    for (const auto& [name, expected] : evictions)
        EXPECT_EQ(Trace(make_policy(name)).run(kTrace), expected) << name;
}

TEST(Policies, TheClairvoyantEvictsWhatIsNeededLast) {
    TestSet set;
    for (const char n : kTrace) set.queries.push_back({"", 0, {{"small", region_of(n - '0')}}});
    EXPECT_EQ(Trace(make_clairvoyant(set, Trace::position)).run(kTrace), "9243");
}

TEST(Policies, GdsfCountsOnlyTheBytesThatEvictionWouldFree) {
    const Row large{1, std::string(500, 'x'), {}};
    Cache cache(open_store("memory"), make_policy("gdsf"), 1000);
    cache.add(kTraced, {make_view(region_of(1), {large}, {}, 1),
                        make_view(region_of(1).with(2, ValueSet::only_null(Type::Real)), {large}, {}, 1),
                        make_view(region_of(2), {{2, std::string(100, 'y'), {}}}, {}, 1),
                        make_view(region_of(3), {{3, std::string(100, 'z'), {}}}, {}, 1)});
    EXPECT_EQ(cache.totals().views, 3);
    EXPECT_THAT(cache.find(kTraced, region_of(2), Relation::Same, 1, {}), testing::IsEmpty());
}

TEST(Policies, UnknownOnesAreRefused) {
    expect_error(ErrorKind::Usage, {"did you mean 'sieve'"}, [] { make_policy("seive"); });
    expect_error(ErrorKind::Usage, {"up to 2 numbers"}, [] { make_policy("impact:high"); });
}

}  // namespace
}  // namespace formsql
