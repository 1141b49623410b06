// Finds the rows of a JSON document. They are the items of one array, or with wildcards in `rows`, the
// members of a map or the items of many arrays.
#pragma once

#include "wrappers/extract/json_paths.hpp"
#include "wrappers/extract/row_builder.hpp"

namespace formsql {

/// Adds the rows to `rows`, and returns whether the list that holds them is there. If `is_lines`, `root` is
/// the array of the lines of JSON Lines, some of which may be about the rows.
bool read_json_rows(const Json& root, bool is_lines, const Description& description, RowBuilder& rows);

/// The position in `rows` of the wildcard whose members or items `items` names. It is the length of `rows` if
/// they are the rows themselves, and nothing if they do not hold the rows.
std::optional<size_t> step_of_items(const Locator& items, const Locator& rows);

}  // namespace formsql
