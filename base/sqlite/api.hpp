#pragma once

// SQLite's functions, called through its table of routines. The extension can then use the SQLite of the
// program that loads it: two copies in one process would undo each other's file locks.

#include <sqlite3ext.h>

namespace formsql {

/// Those of the linked library, unless the extension defines this first.
const sqlite3_api_routines* sqlite_routines();

}  // namespace formsql

#define sqlite3_api (::formsql::sqlite_routines())
