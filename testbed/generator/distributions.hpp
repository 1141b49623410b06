// NUM and NAME, the two distributions that drive the query generator of Lee and Chu. Each is given as "uni",
// "sem", or shares that add up to 100.
#pragma once

#include "testbed/generator/attributes.hpp"

namespace formsql {

/// NUM: the weight of each number of attributes in a query. Shares are given as "2:40,3:60". With `adjusted`,
/// each is multiplied by the size of its query space.
std::vector<double> num_weights(const std::string& given, const std::vector<TestAttribute>& attributes,
                                bool adjusted);

/// NAME: the weight of each attribute, which is 0 for a mandatory one. Shares are given as "meal:70,stp:30".
std::vector<double> name_weights(const std::string& given, const std::vector<TestAttribute>& attributes);

}  // namespace formsql
