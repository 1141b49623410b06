// Conversions between Value and the values of SQLite's C interface.

#pragma once

#include <optional>

#include "capabilities/values/type.hpp"

struct sqlite3_context;
struct sqlite3_stmt;
struct sqlite3_value;

namespace formsql {

/// Converts a value. Returns nothing for a blob.
std::optional<Value> from_sqlite(sqlite3_value* value);

/// Converts a value as SQLite does when it compares an expression that has no affinity with a column of
/// `type`. Returns nothing for a blob.
std::optional<Value> with_affinity(sqlite3_value* value, Type type);

/// Makes `value` the result of a callback. Text is not copied, so it must outlive SQLite's use of it.
void set_sqlite_result(sqlite3_context* context, const Value& value);

/// Binds a copy of `value` to a parameter. Returns SQLite's result code.
int bind_value(sqlite3_stmt* statement, int position, const Value& value);

}  // namespace formsql
