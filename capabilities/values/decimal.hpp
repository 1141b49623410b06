// Conversion between decimal text and reals, as SQLite does it. SQLite does not always give the nearest
// double: version 3.40 reads 69.007911 one bit away from it. A value must be read in the same way, or it
// would not equal its own literal.
#pragma once

#include <optional>
#include <string_view>

namespace formsql {

/// The real that SQLite makes of a number in C's notation; nothing if the text is no finite number.
std::optional<double> parse_decimal(std::string_view text);

/// The double to print in place of `real`. It is `real` itself, unless SQLite reads the shorter text of a
/// neighbouring double as `real`.
double as_written(double real);

}  // namespace formsql
