// The loadable SQLite extension, which adds the SQL functions formsql_open() and formsql_requests().

#include "base/sqlite/api.hpp"
#include "base/text/unicode.hpp"
#include "mediator/engine/hosted_tables.hpp"

namespace formsql {
namespace {

// This is the first version that passes a whole IN list to a virtual table.
constexpr int kOldestSqlite = 3'038'000;

const sqlite3_api_routines* host_routines = nullptr;

/// What the functions of one connection share.
struct Connection {
    std::shared_ptr<HostedTables> tables;
};

using SharedConnection = std::shared_ptr<Connection>;

Connection& connection_of(sqlite3_context* context) {
    return **static_cast<SharedConnection*>(sqlite3_user_data(context));
}

void warn(const std::string& message) {
    std::fputs(("formsql: warning: " + printable(message, "\n") + "\n").c_str(), stderr);
}

EngineOptions options_from(std::span<sqlite3_value*> arguments) {
    EngineOptions options;
    for (size_t i = 0; i < arguments.size(); ++i) {
        const auto* bytes = reinterpret_cast<const char*>(sqlite3_value_text(arguments[i]));
        const std::string text = bytes != nullptr ? bytes : "";
        const size_t equals = text.find('=');
        if (i < 2 && equals != std::string::npos && text.find_first_of("/.") > equals)
            throw usage_error(
                "formsql_open takes the sources and the cache, or NULL for them, before an option such as {}",
                text.substr(0, equals));
        if (i < 2) {
            options.set(i == 0 ? "sources" : "cache", text);
        } else {
            options.set(text.substr(0, equals),
                        equals == std::string::npos ? "true" : text.substr(equals + 1));
        }
    }
    return options;
}

void open_sources(sqlite3_context* context, int count, sqlite3_value** arguments) noexcept {
    try {
        std::shared_ptr<HostedTables>& tables = connection_of(context).tables;
        tables = HostedTables::open(sqlite3_context_db_handle(context),
                                    options_from({arguments, static_cast<size_t>(count)}), warn);
        sqlite3_result_int64(context, static_cast<sqlite3_int64>(tables->count()));
    } catch (const std::exception& error) {
        sqlite3_result_error(context, error.what(), -1);
    }
}

void count_requests(sqlite3_context* context, int /*count*/, sqlite3_value** /*arguments*/) noexcept {
    const std::shared_ptr<HostedTables>& tables = connection_of(context).tables;
    sqlite3_result_int64(context, tables ? tables->requests() : 0);
}

/// Registers an SQL function. SQLITE_DIRECTONLY keeps a view in an untrusted database file from calling it.
int add_function(sqlite3* connection, const SharedConnection& shared, const char* name, int arguments,
                 void (*function)(sqlite3_context*, int, sqlite3_value**)) {
    return sqlite3_create_function_v2(connection, name, arguments, SQLITE_UTF8 | SQLITE_DIRECTONLY,
                                      new SharedConnection(shared), function, nullptr, nullptr,
                                      [](void* data) { delete static_cast<SharedConnection*>(data); });
}

int load_into(sqlite3* connection, char** message) noexcept {
    if (sqlite3_libversion_number() < kOldestSqlite) {
        *message =
            sqlite3_mprintf("formsql needs SQLite 3.38 or later, and this is %s", sqlite3_libversion());
        return SQLITE_ERROR;
    }
    try {
        const auto shared = std::make_shared<Connection>();
        const int status = add_function(connection, shared, "formsql_open", -1, open_sources);
        return status != SQLITE_OK ? status
                                   : add_function(connection, shared, "formsql_requests", 0, count_requests);
    } catch (const std::bad_alloc&) {
        return SQLITE_NOMEM;
    }
}

}  // namespace

const sqlite3_api_routines* sqlite_routines() {
    return host_routines;
}

}  // namespace formsql

extern "C" __attribute__((visibility("default"))) int sqlite3_formsql_init(
    sqlite3* connection, char** message, const sqlite3_api_routines* routines) {
    static std::once_flag first;
    std::call_once(first, [&] { formsql::host_routines = routines; });
    if (routines == formsql::host_routines) return formsql::load_into(connection, message);
    *message = routines->mprintf("formsql is already in use by another copy of SQLite in this process");
    return SQLITE_ERROR;
}
