// The oracle is plain SQLite over the tables that a site holds. It decides whether an answer is right.

#pragma once

#include <gtest/gtest.h>

#include "base/sqlite/database.hpp"
#include "testbed/sites/data.hpp"

namespace formsql {

/// Runs one statement and returns its rows. A failure is thrown as a local Error.
std::vector<Row> rows_from(const Database& database, const std::string& statement);

/// Makes a connection's answers independent of its plans. SQLite 3.40 loses the collation of
/// "a = b AND b COLLATE NOCASE = 'x'" under some join orders, and RTRIM in an automatic index.
void switch_off_faulty_optimisations(const Database& database);

/// An Oracle starts with the tables of the testbed's sites: flights, hotels and weather.
class Oracle {
public:
    Oracle();

    /// Adds a table.
    void load(const Dataset& data);

    /// Runs one statement, which may also change the tables.
    std::vector<Row> rows(const std::string& statement) { return rows_from(database_, statement); }

    /// Succeeds if SQL allows `answer` as the result of `statement`.
    ///
    /// - Duplicates and storage classes count, so 1 is not 1.0.
    /// - The rows must follow a top-level ORDER BY. Rows that tie on its keys may come in any order.
    /// - A top-level LIMIT or OFFSET that cuts through a tie may keep any of the tied rows. With no ORDER BY,
    ///   all rows tie.
    ///
    /// The rest of the statement, such as a LIMIT in a subquery, must have only one possible result.
    testing::AssertionResult accepts(const std::string& statement, const std::vector<Row>& answer);

private:
    Database database_{":memory:", "the oracle"};
};

}  // namespace formsql
