// This generator writes random SELECT statements for the tests that compare formsql with SQLite. A statement
// may have several right answers, so check it with Oracle::accepts.

#pragma once

#include <string>

#include "testbed/random.hpp"

namespace formsql {

class Oracle;

/// Returns a statement over the testbed's sites that binds what their forms require.
std::string random_statement(Random& random);

struct RandomCase {
    std::string statement;
    bool may_be_refused = false;  ///< Whether it has a condition on a hidden column that may reach no scan.
};

/// Like random_statement, but it also uses the tables of WithParts, and prefers conditions that leave some
/// rows in `oracle`.
RandomCase random_case(Random& random, Oracle& oracle);

}  // namespace formsql
