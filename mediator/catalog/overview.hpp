// Summaries of sources for people to read: the list of tables, the columns of one table, and an example
// statement.

#pragma once

#include "mediator/catalog/catalog.hpp"

namespace formsql {

/// A small table to print.
struct Overview {
    std::vector<std::string> columns;
    std::vector<Row> rows = {};
};

/// Lists the sources, one in each row. A description that cannot be read shows its error.
Overview overview_of(Catalog& catalog);

/// Lists the columns of a source, with what the form requires and accepts for each.
Overview overview_of(const Description& description);

/// A statement to start from, with a condition on each column that needs one.
std::string example_statement(const Description& description);

}  // namespace formsql
