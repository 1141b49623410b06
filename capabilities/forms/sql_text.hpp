// Writing regions, rows and names as SQL text, for messages, `explain` and generated statements.
#pragma once

#include <string>

#include "capabilities/forms/cdv.hpp"

namespace formsql {

/// A SQL condition that holds for exactly the rows of `region`.
std::string to_sql(const Region& region, const Schema& schema);

/// A row as messages show it, such as "org = 'LAX', stp = 1, meal = NULL".
std::string describe_row(const Row& row, const Schema& schema);

/// A name as SQL needs it: quoted unless it is a plain word.
std::string sql_name(std::string_view name);

}  // namespace formsql
