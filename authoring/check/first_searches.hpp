// Chooses the searches with which `check` starts, in order to find some rows of a source.
#pragma once

#include "wrappers/source/wrapper.hpp"

namespace formsql {

/// Returns a few searches that fill in only the mandatory columns and those named in `examples`.
std::vector<std::vector<Term>> first_searches(Wrapper& wrapper,
                                              const std::map<std::string, std::string>& examples);

}  // namespace formsql
