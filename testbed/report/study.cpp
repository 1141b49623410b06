#include "testbed/report/study.hpp"

#include "testbed/experiments/batch.hpp"
#include "testbed/experiments/clairvoyant.hpp"
#include "testbed/experiments/records.hpp"

namespace formsql {
namespace {

// Timed replays mostly wait for the site, so there can be more of them than cores. Each keeps one connection.
constexpr size_t kJobs = 4;

constexpr std::string_view kLong = " (long)";

}  // namespace

std::vector<std::string> compared_policies() {
    std::vector<std::string> names = policy_names();
    names.emplace_back(kClairvoyant);
    return names;
}

Study::Study(const StudyOptions& options)
    : options_(options),
      untimed_subject_(options.sources, {}),
      description_(untimed_subject_.description(options.source)) {
    if (options_.jobs == 0) options_.jobs = options.sources.empty() ? kJobs : 1;
    plan();
    carry_out();
}

GeneratorOptions Study::generator_for(const std::string& set, uint64_t seed) const {
    GeneratorOptions options{
        .seed = seed, .count = options_.count * (set.ends_with(kLong) ? 10 : 1), .values = options_.values};
    options.use_preset(set == "pareto" || set == "visits" ? "sem-sem" : set.substr(0, set.find(' ')));
    options.adjusted = set != "visits";
    if (set == "pareto") options.pareto = 0.5;
    if (set == "visits") {
        options.stream = Stream::Mixed;
        options.ranges = 0.7;
    }
    return options;
}

void Study::plan() {
    for (const std::string& set : kLongSets) {
        for (const char* policy : {"lru", "mru"}) {
            cells_.push_back({"long",
                              set + std::string(kLong),
                              policy,
                              {.cache_size = kSizeOfFigure10,
                               .policy = policy,
                               .window = static_cast<size_t>(options_.count)},
                              true});
        }
    }
    for (const std::string& set : kPresets) {
        cells_.push_back({"caching", set, "no cache", {.cache_size = {}}, true});
        cells_.push_back({"caching",
                          set,
                          "exact matching",
                          {.cache_size = kSizeOfFigure8, .matching = Matching::Exact},
                          true});
        cells_.push_back({"caching", set, "semantic", {.cache_size = kSizeOfFigure8}, true});
        for (const int64_t size : kSizesOfFigure9)
            cells_.push_back({"sizes", set, size_label(size), {.cache_size = size}, true});
        for (const double size : kKnowledgeSizes) {
            cells_.push_back({"knowledge",
                              set,
                              fmt::format("{:g}%", size),
                              {.matching = Matching::Knowledge, .knowledge = size},
                              false});
        }
    }
    for (const std::string& set : kPolicySets) {
        for (const int64_t size : kSizesForPolicies) {
            for (const std::string& policy : compared_policies()) {
                cells_.push_back(
                    {size_label(size),
                     set,
                     policy,
                     {.cache_size = size, .policy = policy, .matching = Matching::Full, .knowledge = 0},
                     false});
            }
        }
    }
}

void Study::carry_out() {
    const auto seeds = static_cast<size_t>(options_.seeds);
    std::vector<std::string> names;
    int64_t statements = 0;
    for (const Cell& cell : cells_) {
        const bool is_new = std::find(names.begin(), names.end(), cell.set) == names.end();
        if (is_new) names.push_back(cell.set);
        statements +=
            generator_for(cell.set, 1).count * options_.seeds * (replays_in(cell.trial) + (is_new ? 1 : 0));
    }
    ProgressBar progress(statements);
    std::vector<TestSet> sets(names.size() * seeds);
    in_parallel(sets.size(), options_.jobs, [&](size_t i) {
        std::vector<std::string> texts;
        for (const Region& query : generate(description_, generator_for(names[i / seeds], i % seeds + 1)))
            texts.push_back(statement_for(query, description_.schema));
        sets[i] = make_test_set(untimed_subject_, names[i / seeds], i % seeds + 1, texts, progress.tick());
    });
    const TestSources timed_subject(options_.sources, options_.latency);
    outcomes_.resize(cells_.size() * seeds);
    // Timed and untimed replays run apart, so that the untimed ones, which keep the cores busy, do not
    // distort the times.
    for (const bool timed : {true, false}) {
        in_parallel(outcomes_.size(), options_.jobs, [&](size_t i) {
            const Cell& cell = cells_[i / seeds];
            const auto set =
                static_cast<size_t>(std::find(names.begin(), names.end(), cell.set) - names.begin());
            if (cell.is_timed == timed)
                outcomes_[i] = replay(timed ? timed_subject : untimed_subject_, sets[set * seeds + i % seeds],
                                      cell.trial, progress.tick());
        });
    }
}

Spread Study::measure(const std::string& experiment, const std::string& set, const std::string& variant,
                      const Metric& metric) const {
    Spread spread;
    for (size_t i = 0; i < outcomes_.size(); ++i) {
        const Cell& cell = cells_[i / static_cast<size_t>(options_.seeds)];
        if (cell.experiment == experiment && cell.set.starts_with(set) && cell.variant == variant)
            spread.values.push_back(metric(outcomes_[i]));
    }
    return spread;
}

}  // namespace formsql
