// The findings and tables of the report, which compare a Study with what Lee and Chu published.
#pragma once

#include "testbed/report/study.hpp"

namespace formsql {

/// A claim of the paper, what the study measured, and whether that reproduces the claim.
struct Finding {
    std::string claim;
    std::string measured;
    bool reproduces;
};

std::vector<Finding> findings_of(const Study& study);

using TextTable = std::vector<std::vector<std::string>>;

// The first line of each of these tables has its headings.
TextTable query_space_table(const Study& study);
TextTable match_type_table(const Study& study);
TextTable policy_table(const Study& study);

}  // namespace formsql
