#pragma once

#include "base/sqlite/database.hpp"
#include "capabilities/values/value.hpp"

namespace formsql {

/// Throws a local Error.
std::vector<Row> rows_from(const Database& database, const std::string& statement);

/// Plain SQLite over what the testbed's sites hold: the right answers.
class Oracle {
public:
    Oracle();

    std::vector<Row> rows(const std::string& statement) { return rows_from(database_, statement); }

private:
    Database database_{":memory:", "the oracle"};
};

}  // namespace formsql
