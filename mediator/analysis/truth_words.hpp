// Decides whether TRUE and FALSE are constants in a statement. They are not keywords, so a column or an alias
// of either name takes their place.

#pragma once

#include "mediator/analysis/references.hpp"

namespace formsql {

/// Whether a query uses TRUE or FALSE, and none of its tables and aliases gives them another meaning.
bool has_truth_words(const sql::Node& query, const SchemaFinder& schemas, sqlite3* connection);

}  // namespace formsql
