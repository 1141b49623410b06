// Study, which runs the experiments of Lee and Chu and the comparison of replacement policies, and holds
// their outcomes. The constructor does all the work.
#pragma once

#include "testbed/experiments/replay.hpp"
#include "testbed/generator/generator.hpp"
#include "testbed/report/chart.hpp"

namespace formsql {

struct StudyOptions {
    std::string sources;
    std::string source;
    NamedValues values;
    int64_t seeds = 3;
    /// The queries in a set. The sets that compare LRU with MRU have ten times as many.
    int64_t count = 1000;
    Duration latency{5};
    size_t jobs = 0;  ///< Replays at a time. 0 means several on the testbed's sites, and one on any other.
};

// The settings of the paper's experiments, and of the comparison of policies.
constexpr int64_t kSizeOfFigure8 = 200'000;
constexpr int64_t kSizeOfFigure10 = 150'000;
constexpr std::array<int64_t, 4> kSizesOfFigure9{50'000, 100'000, 150'000, kUnlimited};
inline constexpr std::array kKnowledgeSizes{25.0, 50.0, 100.0, 200.0};
constexpr std::array<int64_t, 2> kSizesForPolicies{25'000, 75'000};
inline const std::vector<std::string> kLongSets{"uni-uni", "sem-sem"};
inline const std::vector<std::string> kPolicySets{"uni-uni", "uni-sem", "sem-uni",
                                                  "sem-sem", "pareto",  "visits"};

std::vector<std::string> compared_policies();

class Study {
public:
    using Metric = std::function<double(const Outcome&)>;

    explicit Study(const StudyOptions& options);

    const StudyOptions& options() const { return options_; }
    const Description& description() const { return description_; }
    const std::vector<Outcome>& outcomes() const { return outcomes_; }

    /// The generator's options for the test set with this name.
    GeneratorOptions generator_for(const std::string& set, uint64_t seed) const;

    /// The values of `metric` for each seed, on the sets whose names start with `set`. `variant` names a
    /// trial within its experiment.
    Spread measure(const std::string& experiment, const std::string& set, const std::string& variant,
                   const Metric& metric) const;

private:
    struct Cell {
        std::string experiment;
        std::string set;
        std::string variant;
        Trial trial;
        bool is_timed;
    };

    void plan();
    void carry_out();

    StudyOptions options_;
    TestSources untimed_subject_;
    const Description& description_;
    std::vector<Cell> cells_;
    std::vector<Outcome> outcomes_;  // One outcome for each seed of each cell, ordered by cell.
};

}  // namespace formsql
