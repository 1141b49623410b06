#include "testbed/report/findings.hpp"

#include <numeric>

#include "testbed/experiments/records.hpp"
#include "testbed/report/figures.hpp"

namespace formsql {
namespace {

// The figures in Tables II and IV of the paper.
constexpr std::array kPaperSpace{0, 0, 36, 540, 3168, 9072, 12672, 6912};
constexpr std::array<std::array<double, 5>, 4> kPaperShares{{{0.4, 13.5, 7.8, 32.1, 46.2},
                                                             {0.5, 27.7, 12.8, 36.8, 22.2},
                                                             {5.1, 44.6, 12.0, 25.1, 13.2},
                                                             {6.1, 52.0, 15.1, 18.0, 13.6}}};

double over_sets(const Study& study, const std::string& experiment, const std::string& variant,
                 const Study::Metric& metric) {
    return study.measure(experiment, "", variant, metric).mean();
}

Finding time_finding(const Study& study) {
    const auto in_order = [&](const std::string& set) {
        const auto time = [&](const char* variant) {
            return study.measure("caching", set, variant, time_of).mean();
        };
        return time("no cache") > time("exact matching") && time("exact matching") > time("semantic");
    };
    const auto held = std::count_if(kPresets.begin(), kPresets.end(), in_order);
    const auto both = [&](const char* variant) {
        return fmt::format("{:.2f} ms ({:.0f} requests)", over_sets(study, "caching", variant, time_of),
                           over_sets(study, "caching", variant, requests_of));
    };
    return {"Time: no cache > exact matching > semantic caching",
            fmt::format("{}, {}, {}; in that order on {} of 4 sets", both("no cache"), both("exact matching"),
                        both("semantic"), held),
            held == 4};
}

Finding size_finding(const Study& study) {
    std::vector<double> coverage;
    std::vector<std::string> texts;
    for (const int64_t size : kSizesOfFigure9) {
        coverage.push_back(over_sets(study, "sizes", size_label(size), coverage_of));
        texts.push_back(fmt::format("{:.2f} at {}", coverage.back(), size_label(size)));
    }
    return {"Coverage grows with the cache's size", join(texts, ", "),
            std::is_sorted(coverage.begin(), coverage.end()) && coverage.front() < coverage.back()};
}

Finding locality_finding(const Study& study) {
    std::vector<double> coverage;
    std::vector<std::string> texts;
    for (const std::string& set : kPresets) {
        coverage.push_back(study.measure("sizes", set, size_label(kSizesOfFigure9[1]), coverage_of).mean());
        texts.push_back(fmt::format("{} {:.2f}", set, coverage.back()));
    }
    return {"Coverage grows with semantic locality",
            join(texts, ", ") + " at " + size_label(kSizesOfFigure9[1]),
            std::is_sorted(coverage.begin(), coverage.end())};
}

Finding policy_finding(const Study& study) {
    std::vector<std::string> texts;
    bool always = true;
    for (const std::string& set : kLongSets) {
        const auto mean = [&](const char* policy, const Study::Metric& metric) {
            return study.measure("long", set, policy, metric).mean();
        };
        always = always && mean("lru", coverage_of) > mean("mru", coverage_of) &&
                 mean("lru", time_of) < mean("mru", time_of);
        texts.push_back(fmt::format("{}: coverage {:.2f} against {:.2f}, {:.2f} ms against {:.2f}", set,
                                    mean("lru", coverage_of), mean("mru", coverage_of), mean("lru", time_of),
                                    mean("mru", time_of)));
    }
    return {"LRU beats MRU, in coverage and in time", join(texts, "; "), always};
}

Finding partial_finding(const Study& study) {
    const double share =
        100 * over_sets(study, "sizes", size_label(kUnlimited), [](const Outcome& outcome) {
            return outcome.share(MatchType::Contained) + outcome.share(MatchType::Overlapping);
        });
    return {"About 40% of matches are partial (taken as 35 to 45%)", fmt::format("{:.1f}%", share),
            share >= 35 && share <= 45};
}

Finding knowledge_finding(const Study& study) {
    const double ratio = 100 * over_sets(study, "knowledge", "100%",
                                         [](const Outcome& outcome) { return outcome.knowledge_ratio(); });
    const auto rules = over_sets(study, "knowledge", "100%",
                                 [](const Outcome& outcome) { return static_cast<double>(outcome.rules); });
    return {"Knowledge completes 15 to 20% of the partial matches",
            fmt::format("{:.1f}% with as many rules as views ({:.0f})", ratio, rules),
            ratio >= 15 && ratio <= 20};
}

}  // namespace

std::vector<Finding> findings_of(const Study& study) {
    return {time_finding(study),   size_finding(study),    locality_finding(study),
            policy_finding(study), partial_finding(study), knowledge_finding(study)};
}

TextTable query_space_table(const Study& study) {
    const std::vector<double> space = query_space(attributes_of(study.description(), study.options().values));
    const double total = std::accumulate(space.begin(), space.end(), 0.0);
    TextTable table{{"attributes", "queries", "share", "the paper's"}};
    for (size_t count = 0; count < space.size(); ++count) {
        table.push_back({std::to_string(count), fmt::format("{:.0f}", space[count]),
                         fmt::format("{:.2f}%", 100 * space[count] / total),
                         count < kPaperSpace.size() ? std::to_string(kPaperSpace.at(count)) : ""});
    }
    table.push_back({"total", fmt::format("{:.0f}", total), "100%",
                     std::to_string(std::accumulate(kPaperSpace.begin(), kPaperSpace.end(), 0))});
    return table;
}

TextTable match_type_table(const Study& study) {
    TextTable table{{"test set"}};
    table.front().insert(table.front().end(), kMatchTypeNames.begin(), kMatchTypeNames.end());
    for (size_t set = 0; set < kPresets.size(); ++set) {
        std::vector<std::string> ours{kPresets[set]};
        std::vector<std::string> theirs{"the paper's"};
        for (size_t type = 0; type < kMatchTypeNames.size(); ++type) {
            const Spread share = study.measure(
                "sizes", kPresets[set], size_label(kUnlimited),
                [&](const Outcome& outcome) { return 100 * outcome.share(static_cast<MatchType>(type)); });
            ours.push_back(
                fmt::format("{:.1f}% ({:.1f} to {:.1f})", share.mean(), share.low(), share.high()));
            theirs.push_back(fmt::format("{:.1f}%", kPaperShares.at(set).at(type)));
        }
        table.insert(table.end(), {ours, theirs});
    }
    return table;
}

TextTable policy_table(const Study& study) {
    TextTable table{{"policy", "requests, % of LRU's", "best set and size", "worst set and size"}};
    for (const std::string& policy : compared_policies()) {
        Spread means;
        for (const int64_t size : kSizesForPolicies) {
            for (const std::string& set : kPolicySets)
                means.values.push_back(requests_against_lru(study, size, set, policy).mean());
        }
        table.push_back({policy + (policy == kDefaultPolicy ? " (default)" : ""),
                         fmt::format("{:.1f}", means.mean()), fmt::format("{:.1f}", means.low()),
                         fmt::format("{:.1f}", means.high())});
    }
    return table;
}

}  // namespace formsql
