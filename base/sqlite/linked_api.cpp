// Nothing else may go in this file: the extension is linked without it.

#define SQLITE_CORE  // call the library itself
#include "base/error.hpp"
#include "base/sqlite/api.hpp"

namespace formsql {
namespace {

thread_local const sqlite3_api_routines* offered = nullptr;

int take_routines(sqlite3* /*connection*/, char** /*message*/, const sqlite3_api_routines* routines) {
    offered = routines;
    return SQLITE_OK;
}

/// SQLite hands the table only to an extension, so this poses as one for a moment.
const sqlite3_api_routines* ask_for_routines() {
    const auto entry = reinterpret_cast<void (*)()>(take_routines);
    sqlite3_auto_extension(entry);
    sqlite3* connection = nullptr;
    sqlite3_open(":memory:", &connection);
    sqlite3_close(connection);
    sqlite3_cancel_auto_extension(entry);
    if (offered == nullptr) throw local_error("SQLite cannot start, or was built without extensions");
    return offered;
}

}  // namespace

const sqlite3_api_routines* sqlite_routines() {
    static const sqlite3_api_routines* const routines = ask_for_routines();
    return routines;
}

}  // namespace formsql
