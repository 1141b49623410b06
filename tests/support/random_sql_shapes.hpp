// The shapes of the random statements that random_sql.hpp writes.

#pragma once

#include <string>
#include <vector>

namespace formsql {

/// A statement with gaps, which Generator::filling in random_sql.cpp describes.
struct StatementShape {
    std::string text;
    std::vector<std::string> sort_keys = {"1"};
    bool may_be_refused = false;
};

/// The shapes over the testbed's sites.
const std::vector<StatementShape>& example_shapes();

/// The shapes over the tables of WithParts.
const std::vector<StatementShape>& parts_shapes();

}  // namespace formsql
