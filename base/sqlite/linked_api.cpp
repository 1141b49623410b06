// Defines sqlite_routines() for programs that link SQLite. Nothing else may go in this file, because the
// extension is linked without it.

#define SQLITE_CORE  // Makes this file call the library directly.
#include "base/error.hpp"
#include "base/sqlite/api.hpp"

namespace formsql {
namespace {

thread_local const sqlite3_api_routines* offered = nullptr;

int take_routines(sqlite3* /*connection*/, char** /*message*/, const sqlite3_api_routines* routines) {
    offered = routines;
    return SQLITE_OK;
}

/// SQLite hands its table of routines only to extensions, so this registers one briefly.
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
