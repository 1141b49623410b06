#pragma once

#include <optional>

#include "capabilities/values/type.hpp"

struct sqlite3_context;
struct sqlite3_stmt;
struct sqlite3_value;

// Between our values and SQLite's.

namespace formsql {

/// Nothing for a blob.
std::optional<Value> from_sqlite(sqlite3_value* value);

/// As SQLite converts a value with no affinity of its own, to compare it with a column of this type.
std::optional<Value> with_affinity(sqlite3_value* value, Type type);

/// A text must outlive its use by SQLite.
void give_to_sqlite(sqlite3_context* context, const Value& value);

/// Returns SQLite's code.
int bind_value(sqlite3_stmt* statement, int position, const Value& value);

}  // namespace formsql
