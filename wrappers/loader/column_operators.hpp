// Reads the keys of a `[[column]]` that say which conditions the form takes on it, and how they are written.
#pragma once

#include "wrappers/description/column_spec.hpp"

namespace formsql {

/// Reads `op`, `escape` and `separator`. The column's type, and whether it is shown, must be known.
void read_operators(const Setting& table, Column& column, ColumnSpec& spec);

/// Keeps a value from being sent if `accepts` does not match it, or if it could be taken for syntax.
void accept_only_what_can_be_written(const Setting& table, Column& column, const ColumnSpec& spec);

}  // namespace formsql
