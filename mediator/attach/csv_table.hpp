#pragma once

#include "capabilities/values/type.hpp"

namespace formsql {

struct CsvTable {
    std::vector<std::string> names;
    std::vector<Type> types;
    std::vector<Row> rows;
    std::vector<std::string> doubts;  ///< where it may have been meant otherwise
};

/// Finds the separator and the heading line. A column is numeric if all of its cells are numbers with
/// no leading zero; an empty cell is NULL. Throws a usage Error with the line.
CsvTable read_csv_table(std::string_view text);

}  // namespace formsql
