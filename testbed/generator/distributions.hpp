#pragma once

#include "testbed/generator/attributes.hpp"

// The two inputs of the query generator of Lee and Chu. Each is "uni", "sem", or shares that add up to 100.

namespace formsql {

/// NUM: for each number of attributes, its weight. Shares are given as "2:40,3:60". With `adjusted`,
/// each is multiplied by the size of its query space.
std::vector<double> num_weights(const std::string& given, const std::vector<TestAttribute>& attributes,
                                bool adjusted);

/// NAME: for each attribute, its weight; 0 for the mandatory. Shares are given as "meal:70,stp:30".
std::vector<double> name_weights(const std::string& given, const std::vector<TestAttribute>& attributes);

}  // namespace formsql
