// Guesses the types of the columns of a CSV file, and the decimal mark of its numbers.

#pragma once

#include "mediator/attach/csv_table.hpp"

namespace formsql {

/// Converts each column of texts that are all numbers, and sets the table's types. The file's `separator`
/// hints at its decimal mark.
void convert_columns(CsvTable& table, char separator);

}  // namespace formsql
