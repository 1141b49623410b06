#pragma once

#include "wrappers/description/description.hpp"

// The readers of a description's tables.

namespace formsql {

RequestSpec read_request(const Setting& table, Environment& environment);
LoginSpec read_login(const Setting& table, Environment& environment);
std::pair<Column, ColumnSpec> read_column(const Setting& table, const Format& format);

/// Refuses a {field} in the URL that some search would leave unfilled, and keeps values such as ".." out of
/// it.
void check_path_fields(const Setting& request, Description& description);

}  // namespace formsql
