#include "testbed/experiments/replay.hpp"

#include <numeric>

#include "testbed/experiments/clairvoyant.hpp"

namespace formsql {
namespace {

using RulesBySource = std::map<std::string, std::vector<Rule>>;

RulesBySource rules_for(const TestSources& subject, const TestSet& set, const Trial& trial,
                        const ProgressCallback& tick) {
    if (trial.knowledge == 0.0) return {};
    const Trial plain{.cache_size = trial.cache_size, .policy = trial.policy};
    const auto wanted = static_cast<size_t>(static_cast<double>(replay(subject, set, plain, tick).views) *
                                            trial.knowledge.value_or(0) / 100);
    RulesBySource rules = acquire_knowledge(subject, set);
    for (auto& [source, source_rules] : rules)
        source_rules.resize(std::min(source_rules.size(), wanted / rules.size()));
    return rules;
}

Outcome::Window averages(const std::vector<Stats>& all, size_t first, size_t end) {
    Outcome::Window window{end, 0, 0};
    for (size_t i = first; i < end; ++i) {
        window.mean_ms += all[i].elapsed_ms / static_cast<double>(end - first);
        window.coverage += all[i].cache_stats.coverage() / static_cast<double>(end - first);
    }
    return window;
}

void summarise(const std::vector<Stats>& all, Outcome& outcome) {
    for (const Stats& stats : all) {
        outcome.requests += stats.requests;
        outcome.bytes += stats.bytes;
        outcome.cache_stats.partial_made_complete += stats.cache_stats.partial_made_complete;
        for (size_t type = 0; type < kMatchTypeNames.size(); ++type)
            outcome.cache_stats.matches.at(type) += stats.cache_stats.matches.at(type);
    }
    const Outcome::Window whole = averages(all, 0, all.size());
    outcome.queries = all.size();
    outcome.mean_ms = whole.mean_ms;
    outcome.coverage = whole.coverage;
    const size_t window = std::min(outcome.trial.window, all.size());
    for (size_t end = window; end < all.size(); end += std::max<size_t>(1, window / 4))
        outcome.windows.push_back(averages(all, end - window, end));
    outcome.windows.push_back(averages(all, all.size() - window, all.size()));
}

}  // namespace

double Outcome::share(MatchType type) const {
    const int64_t natives =
        std::accumulate(cache_stats.matches.begin(), cache_stats.matches.end(), int64_t{0});
    return static_cast<double>(cache_stats.matches.at(static_cast<size_t>(type))) /
           static_cast<double>(std::max<int64_t>(1, natives));
}

double Outcome::knowledge_ratio() const {
    const auto count = [&](MatchType type) { return cache_stats.matches.at(static_cast<size_t>(type)); };
    const int64_t partial =
        cache_stats.partial_made_complete + count(MatchType::Contained) + count(MatchType::Overlapping);
    return static_cast<double>(cache_stats.partial_made_complete) /
           static_cast<double>(std::max<int64_t>(1, partial));
}

Outcome replay(const TestSources& subject, const TestSet& set, const Trial& trial,
               const ProgressCallback& tick) {
    Outcome outcome{set.name, set.seed, trial};
    size_t position = 0;
    MediatorSettings settings = subject.settings();
    settings.cache = trial.cache_size ? "memory" : "off";
    settings.cache_size = trial.cache_size.value_or(0);
    settings.policy = trial.policy;
    if (trial.policy == kClairvoyant) settings.make_policy = [&] { return make_clairvoyant(set, position); };
    RulesBySource rules = trial.knowledge ? rules_for(subject, set, trial, tick) : RulesBySource();
    if (trial.knowledge) settings.rules = [&](const std::string& source) { return rules[source]; };
    for (const auto& [source, source_rules] : rules) outcome.rules += source_rules.size();

    Mediator mediator(settings);
    Session session(mediator);
    const StatementOptions statement_options{
        .query = {.matching = trial.matching, .widen = trial.widen, .max_requests = kUnlimited}};
    std::vector<Stats> all;
    while (position < set.queries.size()) {
        const TestSet::Query& query = set.queries[position];
        RowCollector answer;
        all.push_back(session.run(sql::only_statement(query.text), statement_options, answer));
        if (hash_of_answer(answer.rows) != query.answer) {
            throw local_error(
                "statement {} of {} gives other rows than with no cache: {}\nThe site may have changed, a "
                "rule may be false, or the statement may leave open which rows it gives.",
                position + 1, set.name, query.text);
        }
        ++position;
        tick();
    }
    summarise(all, outcome);
    if (mediator.cache() != nullptr) outcome.views = mediator.cache()->totals().views;
    return outcome;
}

}  // namespace formsql
