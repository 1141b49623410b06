#pragma once

#include <string>

#include "testbed/random.hpp"

namespace formsql {

/// A statement over the testbed's sites that binds what their forms require.
std::string random_statement(Random& random);

}  // namespace formsql
