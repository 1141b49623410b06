// The lines below the headings of a CSV file, sorted into data and the things that people add around it.
#pragma once

#include "base/text/csv.hpp"

namespace formsql {

struct CsvBody {
    std::vector<std::vector<std::string>> records;  ///< Each has one cell for each heading.
    std::vector<std::string> warnings;              ///< At most one for each kind of doubt.
};

/// Reads the rest of the file. It skips blank lines, repeated headings and notes below the table, and fills
/// up short lines. Throws a usage Error for a line with more cells than there are headings.
CsvBody read_csv_body(CsvReader& reader, const std::vector<std::string>& headings);

}  // namespace formsql
