// The small world is a table of three columns with so few values that a claim about regions can be checked
// on every possible row.

#pragma once

#include "capabilities/forms/cdv.hpp"
#include "testbed/random.hpp"

namespace formsql {

/// The columns are the integer n, the text t and the real r. The form takes ranges on n and r, and = and
/// contains on t.
const Schema& small_schema();

/// Returns every combination of some values and NULL. The values include those that random regions name, and
/// one in each gap between them.
const std::vector<Row>& small_rows();

Region random_region(Random& random, bool with_text_tests = false);

/// Runs `property` on seeds that RapidCheck draws, from test_seed(). The property reports failures with
/// GoogleTest's macros.
void for_many_seeds(int count, const std::function<void(Random&)>& property);

std::vector<Row> rows_in(const Region& region, const std::vector<Row>& rows);

}  // namespace formsql
