// Benchmarks one match as the numbers of views and of rules grow.

#include <benchmark/benchmark.h>

#include "cache/cached_views.hpp"
#include "cache/matching/match.hpp"
#include "cache/open_store.hpp"
#include "testbed/random.hpp"
#include "testbed/sites/sites.hpp"

namespace formsql {
namespace {

enum : size_t { kPlace, kDay, kKind, kSize };

const Schema& schema() {
    using enum Operator;
    static const Schema instance(
        "s", {{.name = "place", .mandatory = true, .ops = {{Equal, {"p"}}}, .nullable = false},
              {.name = "day",
               .type = Type::Integer,
               .ops = {{GreaterEqual, {"from"}}, {LessEqual, {"to"}}},
               .nullable = false},
              {.name = "kind", .type = Type::Integer, .ops = {{Equal, {"k"}}}, .nullable = false},
              {.name = "size", .type = Type::Integer, .ops = {{Equal, {"s"}}}, .nullable = false}});
    return instance;
}

const SourceRef kSource{1, &schema(), std::chrono::hours(1)};

Region is(size_t column, int64_t value) {
    return Region::where(column, column == kPlace ? ValueSet::of(Type::Text, {std::to_string(value)})
                                                  : ValueSet::of(Type::Integer, {value}));
}

Region days(int64_t place, int64_t first, int64_t last) {
    return is(kPlace, place).with(kDay, ValueSet::spanning(Type::Integer, {{Bound{first}, Bound{last}}}));
}

/// Times matches of the regions that `query` draws, against a cache file with `state.range(0)` views. The
/// cache is reopened after every `state.range(1)` matches, which drops what the process has read.
void measure(benchmark::State& state, const std::function<Region(int64_t)>& view,
             const std::function<Region(Random&)>& query, const std::vector<Rule>& rules = {}) {
    const ScratchFolder folder;
    std::unique_ptr<Store> store = open_store(folder.path() / "cache.db");
    Transaction transaction(*store, Transaction::Writing);
    for (int64_t i = 0; i < state.range(0); ++i) store->insert(kSource, *make_view(view(i), {}, {}, 1));
    transaction.commit();
    std::optional<Cache> cache;
    std::optional<CachedViews> views;
    Random random(1);
    double complete = 0;
    for (int64_t match = 0; state.KeepRunning(); ++match) {
        if (match % state.range(1) == 0) {
            state.PauseTiming();
            cache.emplace(open_store(folder.path() / "cache.db"), make_policy("lru"), kUnlimited);
            views.emplace(*cache, kSource, Time(), Duration::max());
            state.ResumeTiming();
        }
        const Region region = query(random);
        complete +=
            find_match(schema(), {{}, region, region}, *views, Matching::Full, rules).complete() ? 1 : 0;
    }
    state.counters["complete"] = complete / static_cast<double>(state.iterations());
}

void among_views(benchmark::State& state) {
    measure(
        state, [](int64_t i) { return is(kPlace, i); },
        [&](Random& random) { return days(random.between(0, state.range(0) - 1), 1, 9); });
}

void among_ranges(benchmark::State& state) {
    measure(
        state, [](int64_t i) { return days(0, 10 * i, 10 * i + 9); },
        [&](Random& random) {
            const int64_t first = random.between(0, 10 * state.range(0) - 10);
            return days(0, first, first + 5);
        });
}

/// No view contains a query by itself, so every match has to reason.
void with_rules(benchmark::State& state) {
    std::vector<Rule> rules;
    for (int64_t kind = 0; kind < 1000; ++kind)
        rules.push_back(Rule::inclusion("", Dnf(is(kKind, kind)), Dnf(is(kSize, kind % 20)), false));
    measure(
        state, [](int64_t i) { return is(kPlace, i / 10).intersect(is(kSize, i % 10)); },
        [&](Random& random) {
            const Region place = is(kPlace, random.between(0, state.range(0) / 10 - 1));
            return random.chance(0.5) ? place : place.intersect(is(kKind, random.between(0, 999)));
        },
        rules);
}

constexpr int kMatches = 20'000;

BENCHMARK(among_views)
    ->ArgsProduct({{1000, 1'000'000}, {100, kMatches}})
    ->Iterations(kMatches)
    ->Unit(benchmark::kMicrosecond);
BENCHMARK(among_ranges)
    ->ArgsProduct({{1000, 100'000}, {kMatches}})
    ->Iterations(kMatches)
    ->Unit(benchmark::kMicrosecond);
BENCHMARK(with_rules)->Args({10'000, kMatches})->Iterations(kMatches / 10)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace formsql
