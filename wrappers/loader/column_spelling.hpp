// Reads the keys of a `[[column]]` that give its type, and say how the site spells its values.
#pragma once

#include "wrappers/config/setting.hpp"
#include "wrappers/description/column_spec.hpp"

namespace formsql {

std::vector<std::string> spelling_keys();

Type read_type(const Setting& table);

/// Converts a value that the description gives at `setting` to the column's type.
Value read_value(const Setting& setting, const Value& value, const Column& column);

/// Also keeps the values that cannot be spelled from being sent, and tells the column how its bounds are
/// rounded.
ColumnSpelling read_spelling(const Setting& table, Column& column);

/// A wild card is sent as it stands, unless it is a boolean or a time that the form spells in another way.
void respell_wild_card(const Setting& table, Column& column, ColumnSpec& spec);

}  // namespace formsql
