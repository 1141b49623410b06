// Routes all calls of SQLite's functions through its table of routines. The loadable extension can then use
// the SQLite of the program that loads it: two copies in one process would undo each other's file locks.
#pragma once

#include <sqlite3ext.h>

namespace formsql {

/// The table of routines: that of the linked library, unless the extension defines this function itself.
const sqlite3_api_routines* sqlite_routines();

}  // namespace formsql

#define sqlite3_api (::formsql::sqlite_routines())
