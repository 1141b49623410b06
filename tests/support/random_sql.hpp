// This generator writes random SELECT statements for the tests that compare formsql with SQLite.

#pragma once

#include <string>

#include "testbed/random.hpp"

namespace formsql {

/// Returns a statement over the testbed's sites that binds what their forms require. It may have several
/// right answers, so check it with Oracle::accepts.
std::string random_statement(Random& random);

}  // namespace formsql
