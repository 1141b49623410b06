// The `formsql cache` commands: list, stats, verify, clear and invalidate.
#include "frontends/cli/commands.hpp"
#include "frontends/cli/statement_runner.hpp"

namespace formsql {
namespace {

Cache& cache_of(const Mediator& mediator) {
    if (mediator.cache() == nullptr) throw usage_error("the cache is off");
    return *mediator.cache();
}

/// The settings for a command that only inspects the cache, and so needs no source descriptions.
MediatorSettings without_sources(const Invocation& invocation) {
    MediatorSettings settings = invocation.mediator;
    settings.needs_sources = false;
    return settings;
}

void report_removed(int64_t views) {
    print_note(fmt::format("removed {}", counted(static_cast<size_t>(views), "view")));
}

}  // namespace

int cache_list_command(const Invocation& invocation) {
    const Mediator mediator(without_sources(invocation));
    const Time now = mediator.now();
    std::vector<Row> rows;
    for (const auto& [source, condition, view, usage] : cache_of(mediator).list()) {
        if (!invocation.source.empty() && !equal_folded(source, invocation.source)) continue;
        rows.push_back({view->id, source, condition, view->row_count, view->requests, usage.hits,
                        format_duration(now - view->fetched_at),
                        usage.expires > now ? format_duration(usage.expires - now) : "expired"});
    }
    print_rows(*writer_for(invocation, invocation.format),
               {"view", "source", "condition", "rows", "requests", "hits", "age", "expires_in"}, rows);
    return 0;
}

int cache_stats_command(const Invocation& invocation) {
    const Mediator mediator(without_sources(invocation));
    Cache& cache = cache_of(mediator);
    const StoreTotals totals = cache.totals();
    int64_t hits = 0;
    for (const ListedView& listed : cache.list()) hits += listed.usage.hits;
    print_rows(*writer_for(invocation, invocation.format),
               {"cache", "views", "tuples", "bytes", "budget", "hits"},
               {{cache.label(), totals.views, totals.tuples, totals.bytes,
                 cache.budget() == kUnlimited ? Value() : cache.budget(), hits}});
    return 0;
}

int cache_verify_command(const Invocation& invocation) {
    const Mediator mediator(without_sources(invocation));
    const std::vector<std::string> problems = cache_of(mediator).verify();
    if (!problems.empty())
        throw make_error(ErrorCode::Cache, "the cache {} is damaged; `formsql cache clear` empties it\n  {}",
                         cache_of(mediator).label(), join(problems, "\n  "));
    const StoreTotals totals = cache_of(mediator).totals();
    print(fmt::format("ok: {} over {}\n", counted(static_cast<size_t>(totals.views), "view"),
                      counted(static_cast<size_t>(totals.tuples), "tuple")));
    return 0;
}

int cache_clear_command(const Invocation& invocation) {
    if (!invocation.source.empty()) return cache_invalidate_command(invocation);
    MediatorSettings settings = without_sources(invocation);
    settings.discards_damage = true;
    const Mediator mediator(settings);
    const int64_t views = cache_of(mediator).totals().views;
    cache_of(mediator).clear(mediator.now());
    report_removed(views);
    return 0;
}

int cache_invalidate_command(const Invocation& invocation) {
    Mediator mediator(invocation.mediator);
    cache_of(mediator);
    report_removed(mediator.invalidate(invocation.source, invocation.where));
    return 0;
}

}  // namespace formsql
