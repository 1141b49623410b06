// Database, a SQLite connection that keeps its statements prepared, and smart pointers for SQLite's handles.
// A Database is not thread-safe. Its failures are local Errors whose messages begin with its `label`.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>

#include "base/error.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace formsql {

struct SqliteCloser {
    void operator()(sqlite3* connection) const;
    void operator()(sqlite3_stmt* statement) const;
};

using SqliteConnection = std::unique_ptr<sqlite3, SqliteCloser>;
using SqliteStatement = std::unique_ptr<sqlite3_stmt, SqliteCloser>;

/// Prepares one statement on any connection. Returns null if SQLite refuses it.
SqliteStatement try_prepare(sqlite3* connection, std::string_view sql);

/// A column of the current row as text. NULL gives an empty text.
std::string column_text(sqlite3_stmt* statement, int column);

class Database {
public:
    /// One execution of a prepared statement. The destructor resets the statement.
    class Query {
    public:
        Query(const Database& database, sqlite3_stmt* statement)
            : database_(database), statement_(statement) {}
        Query(Query&& other) noexcept
            : database_(other.database_), statement_(std::exchange(other.statement_, nullptr)) {}
        ~Query();

        /// Resets the statement and binds these parameters. Texts are bound as blobs.
        template <class... Parameters>
        void restart(const Parameters&... parameters) {
            reset();
            [[maybe_unused]] int position = 0;
            (bind(++position, parameters), ...);
        }

        bool step();
        int64_t integer(int column) const;
        double real(int column) const;

        /// The column's bytes, which are valid until the next step.
        std::string_view bytes(int column) const;

    private:
        void reset();
        void bind(int position, int64_t value);
        void bind(int position, uint64_t value) { bind(position, static_cast<int64_t>(value)); }
        void bind(int position, double value);
        void bind(int position, std::string_view value);

        const Database& database_;
        sqlite3_stmt* statement_;
    };

    Database(const std::string& path, std::string label);

    /// Starts a query. `sql` must be a string literal, since prepared statements are cached by its address.
    template <class... Parameters>
    Query query(const char* sql, const Parameters&... parameters) {
        Query query(*this, prepared(sql));
        query.restart(parameters...);
        return query;
    }

    template <class... Parameters>
    void run(const char* sql, const Parameters&... parameters) {
        query(sql, parameters...).step();
    }

    /// Runs a query and returns the first column of its first row; 0 if there is no row.
    template <class... Parameters>
    int64_t integer(const char* sql, const Parameters&... parameters) {
        Query result = query(sql, parameters...);
        return result.step() ? result.integer(0) : 0;
    }

    void script(const std::string& sql);
    int64_t last_id() const;
    sqlite3* handle() const { return connection_.get(); }

    /// The Error for the last failure on this connection.
    Error failure() const;

private:
    sqlite3_stmt* prepared(const char* sql);

    std::string label_;
    SqliteConnection connection_;
    std::unordered_map<const char*, SqliteStatement> statements_;
};

}  // namespace formsql
