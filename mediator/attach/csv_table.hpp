// Reads a CSV file as a typed table, guessing its separator, its heading line and the types of its columns.

#pragma once

#include "capabilities/values/type.hpp"

namespace formsql {

struct CsvTable {
    std::vector<std::string> names;
    std::vector<Type> types;
    std::vector<Row> rows;
    std::vector<std::string> warnings;  ///< The guesses that may not be what the file's author meant.
};

/// A column is numeric if all of its cells are numbers with no leading zero. An empty cell is NULL. Throws a
/// usage Error that gives the line.
CsvTable read_csv_table(std::string_view text);

}  // namespace formsql
