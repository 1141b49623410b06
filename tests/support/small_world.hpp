#pragma once

#include "capabilities/forms/cdv.hpp"
#include "testbed/random.hpp"

// Three columns with so few values that every claim about regions can be checked on every row.

namespace formsql {

/// The integer n, the text t and the real r; the form takes ranges on n and r, and = and contains on t.
const Schema& small_schema();

/// Every combination of some values and NULL. Each gap between the values that regions name has one.
const std::vector<Row>& small_rows();

Region random_region(Random& random, bool with_text_tests = false);

/// Runs `property` on seeds that RapidCheck draws, from test_seed(). It reports with GoogleTest's macros.
void for_many_seeds(int count, const std::function<void(Random&)>& property);

std::vector<Row> rows_in(const Region& region, const std::vector<Row>& rows);

}  // namespace formsql
