#pragma once

#include "mediator/catalog/catalog.hpp"

namespace formsql {

/// A small table about sources, for people.
struct Overview {
    std::vector<std::string> columns;
    std::vector<Row> rows = {};
};

/// One row for each source. A description that cannot be read shows its error.
Overview overview_of(Catalog& catalog);

/// One row for each column: what the form requires of it and accepts.
Overview overview_of(const Description& description);

/// A statement to start from, with a condition on each column that needs one.
std::string example_statement(const Description& description);

}  // namespace formsql
