// Reads the keys of a `[[column]]` that say where its values are on a page.
#pragma once

#include "wrappers/description/column_spec.hpp"

namespace formsql {

std::vector<std::string> location_keys();

void read_location(const Setting& table, const Format& response_format, const Column& column,
                   ColumnSpec& spec);

}  // namespace formsql
