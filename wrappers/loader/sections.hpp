#pragma once

#include "wrappers/description/description.hpp"

// The readers of a description's tables.

namespace formsql {

RequestSpec read_request(const Setting& table, Environment& environment);

std::pair<Column, ColumnSpec> read_column(const Setting& table, const Format& format);

/// Gives a column with no `op` the operators that its format takes by itself.
void add_own_operators(const Format& format, Column& column);

/// Null unless the format is SPARQL's.
std::shared_ptr<const GraphPattern> read_pattern(const Setting& file);

/// Holds the columns against the pattern, and sets up the request as the SPARQL protocol wants it.
void fit_to_endpoint(const Setting& file, Description& description);

/// Refuses a {field} in the URL that some search would leave unfilled, and keeps values such as ".." out of
/// it.
void check_path_fields(const Setting& request, Description& description);

}  // namespace formsql
