#include "testbed/report/figures.hpp"

#include "testbed/experiments/records.hpp"

namespace formsql {
namespace {

using Texts = std::vector<std::string>;

constexpr const char* kTime = "average response time (ms)";
constexpr const char* kCoverage = "cache coverage ratio";
constexpr int64_t kQueriesShown = 100;

/// Draws `chart` with one series for each of `names`, and a point for each of its labels.
Figure figure(std::string file, Chart chart, const Texts& names,
              const std::function<Spread(const std::string& name, size_t label)>& point) {
    for (const std::string& name : names) {
        Series& series = chart.series.emplace_back(Series{name, {}});
        for (size_t label = 0; label < chart.labels.size(); ++label)
            series.points.push_back(point(name, label));
    }
    return {std::move(file), svg_of(chart)};
}

Figure long_run_figure(const Study& study, bool of_time) {
    Texts ends;
    for (const Outcome::Window& window : study.outcomes().front().windows)
        ends.push_back(std::to_string(window.end));
    Texts names;
    for (const std::string& set : kLongSets) names.insert(names.end(), {set + " lru", set + " mru"});
    const Chart chart{
        fmt::format("Figure 10{}: LRU and MRU at {}", of_time ? 'a' : 'b', size_label(kSizeOfFigure10)),
        fmt::format("last query of a window of {}", study.options().count),
        of_time ? kTime : kCoverage,
        ends,
        {},
        true};
    return figure(of_time ? "figure-10a" : "figure-10b", chart, names,
                  [&](const std::string& name, size_t window) {
                      return study.measure("long", name.substr(0, name.find(' ')),
                                           name.substr(name.find(' ') + 1), [&](const Outcome& outcome) {
                                               return of_time ? outcome.windows[window].mean_ms
                                                              : outcome.windows[window].coverage;
                                           });
                  });
}

}  // namespace

double time_of(const Outcome& outcome) {
    return outcome.mean_ms;
}

double coverage_of(const Outcome& outcome) {
    return outcome.coverage;
}

double requests_of(const Outcome& outcome) {
    return static_cast<double>(outcome.requests);
}

Spread requests_against_lru(const Study& study, int64_t size, const std::string& set,
                            const std::string& policy) {
    Spread percent = study.measure(size_label(size), set, policy, requests_of);
    const Spread lru = study.measure(size_label(size), set, "lru", requests_of);
    for (size_t seed = 0; seed < percent.values.size(); ++seed)
        percent.values[seed] *= 100 / std::max(1.0, lru.values[seed]);
    return percent;
}

std::vector<Figure> access_patterns(const Study& study) {
    const std::vector<TestAttribute> attributes = attributes_of(study.description(), study.options().values);
    Texts names;
    for (const TestAttribute& attribute : attributes) names.push_back(attribute.name);
    std::vector<Figure> figures;
    for (const auto& [letter, set] : {std::pair('a', "uni-uni"), std::pair('b', "uni-sem")}) {
        GeneratorOptions options = study.generator_for(set, 1);
        options.count = kQueriesShown;
        std::vector<std::vector<bool>> used;
        for (const Region& query : generate(study.description(), options)) {
            used.emplace_back();
            for (const TestAttribute& attribute : attributes)
                used.back().push_back(query.on(attribute.column) != nullptr);
        }
        figures.push_back(
            {fmt::format("figure-7{}", letter),
             svg_of_access(fmt::format("Figure 7{}: attributes used in {}", letter, set), names, used)});
    }
    return figures;
}

std::vector<Figure> caching_figures(const Study& study) {
    return {figure("figure-8",
                   {"Figure 8: semantic and conventional caching at " + size_label(kSizeOfFigure8),
                    "test set", kTime, kPresets},
                   {"no cache", "exact matching", "semantic"}, [&](const std::string& name, size_t set) {
                       return study.measure("caching", kPresets[set], name, time_of);
                   })};
}

std::vector<Figure> size_figures(const Study& study) {
    Texts sizes;
    for (const int64_t size : kSizesOfFigure9) sizes.push_back(size_label(size));
    const auto by = [&](const Study::Metric& metric) {
        return [&, metric](const std::string& set, size_t size) {
            return study.measure("sizes", set, sizes[size], metric);
        };
    };
    return {
        figure("figure-9a", {"Figure 9a: time by cache size", "cache size", kTime, sizes, {}, true}, kPresets,
               by(time_of)),
        figure("figure-9b", {"Figure 9b: coverage by cache size", "cache size", kCoverage, sizes, {}, true},
               kPresets, by(coverage_of))};
}

std::vector<Figure> long_run_figures(const Study& study) {
    return {long_run_figure(study, true), long_run_figure(study, false)};
}

std::vector<Figure> knowledge_figures(const Study& study) {
    Texts sizes;
    for (const double size : kKnowledgeSizes) sizes.push_back(fmt::format("{:g}%", size));
    return {figure("figure-11",
                   {"Figure 11: knowledge-based matching",
                    "rules, as a share of the views",
                    "partial matches made complete (%)",
                    sizes,
                    {},
                    true},
                   kPresets, [&](const std::string& set, size_t size) {
                       return study.measure("knowledge", set, sizes[size], [](const Outcome& outcome) {
                           return 100 * outcome.knowledge_ratio();
                       });
                   })};
}

std::vector<Figure> policy_figures(const Study& study) {
    std::vector<Figure> figures;
    for (const int64_t size : kSizesForPolicies) {
        figures.push_back(figure(
            fmt::format("policies-{}kb", size / 1000),
            {"Replacement policies at " + size_label(size), "test set", "requests (% of LRU's)", kPolicySets},
            compared_policies(), [&](const std::string& policy, size_t set) {
                return requests_against_lru(study, size, kPolicySets[set], policy);
            }));
    }
    return figures;
}

}  // namespace formsql
