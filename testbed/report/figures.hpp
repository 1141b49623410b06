// The figures of the report: Figures 7 to 11 of Lee and Chu, redrawn from a Study, and the comparison of
// policies.
#pragma once

#include "testbed/report/study.hpp"

namespace formsql {

/// A plot, and the name of its file.
struct Figure {
    std::string name;
    std::string svg;
};

std::vector<Figure> access_patterns(const Study& study);
std::vector<Figure> caching_figures(const Study& study);
std::vector<Figure> size_figures(const Study& study);
std::vector<Figure> long_run_figures(const Study& study);
std::vector<Figure> knowledge_figures(const Study& study);
std::vector<Figure> policy_figures(const Study& study);

double time_of(const Outcome& outcome);
double coverage_of(const Outcome& outcome);
double requests_of(const Outcome& outcome);

/// The requests of `policy` as a percentage of those of LRU, for each seed.
Spread requests_against_lru(const Study& study, int64_t size, const std::string& set,
                            const std::string& policy);

}  // namespace formsql
