#include "base/sqlite/database.hpp"

#include "base/sqlite/api.hpp"

#include <system_error>

namespace formsql {
namespace {

constexpr int kBusyTimeoutMs = 60'000;

}  // namespace

void SqliteCloser::operator()(sqlite3* connection) const {
    sqlite3_close_v2(connection);
}

void SqliteCloser::operator()(sqlite3_stmt* statement) const {
    sqlite3_finalize(statement);
}

SqliteStatement try_prepare(sqlite3* connection, std::string_view sql) {
    sqlite3_stmt* statement = nullptr;
    sqlite3_prepare_v2(connection, sql.data(), static_cast<int>(sql.size()), &statement, nullptr);
    return SqliteStatement(statement);
}

std::string column_text(sqlite3_stmt* statement, int column) {
    const auto* text = reinterpret_cast<const char*>(sqlite3_column_text(statement, column));
    return text != nullptr ? text : "";
}

Database::Query::~Query() {
    reset();
}

void Database::Query::reset() {
    sqlite3_reset(statement_);
}

bool Database::Query::step() {
    const int status = sqlite3_step(statement_);
    if (status != SQLITE_ROW && status != SQLITE_DONE) throw database_.failure();
    return status == SQLITE_ROW;
}

int64_t Database::Query::integer(int column) const {
    return sqlite3_column_int64(statement_, column);
}

double Database::Query::real(int column) const {
    return sqlite3_column_double(statement_, column);
}

std::string_view Database::Query::bytes(int column) const {
    const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_, column));
    return {data, static_cast<size_t>(sqlite3_column_bytes(statement_, column))};
}

void Database::Query::bind(int position, int64_t value) {
    sqlite3_bind_int64(statement_, position, value);
}

void Database::Query::bind(int position, double value) {
    sqlite3_bind_double(statement_, position, value);
}

void Database::Query::bind(int position, std::string_view value) {
    const char* data = value.empty() ? "" : value.data();
    if (sqlite3_bind_blob64(statement_, position, data, value.size(), SQLITE_TRANSIENT) != SQLITE_OK) {
        throw database_.failure();
    }
}

Database::Database(const std::string& path, std::string label) : label_(std::move(label)) {
    sqlite3* connection = nullptr;
    const int status = sqlite3_open_v2(
        path.c_str(), &connection,
        SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX | SQLITE_OPEN_URI, nullptr);
    connection_.reset(connection);
    if (status != SQLITE_OK) throw failure();
    sqlite3_busy_timeout(connection, kBusyTimeoutMs);
}

void Database::script(const std::string& sql) {
    if (sqlite3_exec(handle(), sql.c_str(), nullptr, nullptr, nullptr) != SQLITE_OK) throw failure();
}

int64_t Database::last_id() const {
    return sqlite3_last_insert_rowid(handle());
}

Error Database::failure() const {
    const int code = sqlite3_errcode(handle());
    const int cause = code == SQLITE_CANTOPEN || code == SQLITE_IOERR ? sqlite3_system_errno(handle()) : 0;
    return local_error("{}: {}{}", label_, sqlite3_errmsg(handle()),
                       cause == 0 ? "" : " (" + std::generic_category().message(cause) + ")");
}

sqlite3_stmt* Database::prepared(const char* sql) {
    SqliteStatement& cached = statements_[sql];
    if (!cached) {
        sqlite3_stmt* statement = nullptr;
        if (sqlite3_prepare_v3(handle(), sql, -1, SQLITE_PREPARE_PERSISTENT, &statement, nullptr) !=
            SQLITE_OK) {
            throw failure();
        }
        cached.reset(statement);
    }
    return cached.get();
}

}  // namespace formsql
