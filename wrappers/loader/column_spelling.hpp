// Reads the keys of a `[[column]]` that give its type, and say how the site spells its values.
#pragma once

#include "wrappers/config/setting.hpp"
#include "wrappers/description/spelling.hpp"

namespace formsql {

std::vector<std::string> spelling_keys();

Type read_type(const Setting& table);

/// Converts a value that the description gives at `setting` to the column's type.
Value read_value(const Setting& setting, const Value& value, const Column& column);

/// Also keeps the values that cannot be spelled from being sent, and tells the column how its bounds are
/// rounded.
ColumnSpelling read_spelling(const Setting& table, Column& column);

}  // namespace formsql
