#pragma once

#include "wrappers/source/wrapper.hpp"

namespace formsql {

/// A few searches that the form takes, with as little filled in as it allows besides `examples`.
std::vector<std::vector<Term>> first_searches(Wrapper& wrapper,
                                              const std::map<std::string, std::string>& examples);

}  // namespace formsql
