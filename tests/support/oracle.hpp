#pragma once

#include "cache/store/sqlite.hpp"
#include "capabilities/values/value.hpp"

namespace formsql {

/// Plain SQLite over what the testbed's sites hold: the right answers.
class Oracle {
public:
    Oracle();

    std::vector<Row> rows(const std::string& statement);

private:
    Database database_{":memory:", "the oracle"};
};

}  // namespace formsql
