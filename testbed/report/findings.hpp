#pragma once

#include "testbed/report/study.hpp"

namespace formsql {

/// A claim of the paper, held against the study by a rule that is stated with it.
struct Finding {
    std::string claim;
    std::string measured;
    bool reproduces;
};

std::vector<Finding> findings_of(const Study& study);

using TextTable = std::vector<std::vector<std::string>>;

// The first line of each has the headings.
TextTable query_space_table(const Study& study);
TextTable match_type_table(const Study& study);
TextTable policy_table(const Study& study);

}  // namespace formsql
