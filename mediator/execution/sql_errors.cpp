// SQLite gives no error code for a missing table, column or function: all are SQLITE_ERROR, as is a syntax
// error. That is why this one file reads SQLite's messages. It does so only to add a hint or a position, or
// to word a syntax error plainly. The kind of the Error never depends on them.

#include "mediator/execution/sql_errors.hpp"

#include "base/sqlite/api.hpp"

#include "base/sqlite/database.hpp"
#include "base/text/suggestion.hpp"
#include "base/text/units.hpp"

namespace formsql {
namespace {

std::vector<std::string> first_column_of(sqlite3* connection, const std::string& query) {
    sqlite3_stmt* raw = nullptr;
    sqlite3_prepare_v2(connection, query.c_str(), -1, &raw, nullptr);
    const SqliteStatement statement(raw);
    std::vector<std::string> texts;
    while (raw != nullptr && sqlite3_step(raw) == SQLITE_ROW)
        texts.emplace_back(reinterpret_cast<const char*>(sqlite3_column_text(raw, 0)));
    return texts;
}

std::vector<std::string> table_names(sqlite3* connection, const Catalog& catalog) {
    std::vector<std::string> names = first_column_of(
        connection, "SELECT name FROM pragma_table_list WHERE name NOT LIKE 'sqlite%' AND type <> 'virtual'");
    for (std::string& name : catalog.names()) names.push_back(std::move(name));
    return names;
}

/// The column names of the tables that the statement mentions.
std::vector<std::string> column_names(sqlite3* connection, const sql::Statement& statement,
                                      const Catalog& catalog) {
    std::vector<std::string> names;
    for (const std::string& table : table_names(connection, catalog)) {
        if (std::none_of(statement.tokens.begin(), statement.tokens.end(),
                         [&](const sql::Token& token) { return equal_folded(token.name(), table); }))
            continue;
        for (std::string& name :
             first_column_of(connection, "SELECT name FROM pragma_table_info(" + enclosed(table, '\'') + ")"))
            names.push_back(std::move(name));
    }
    return names;
}

std::string hint(sqlite3* connection, const sql::Statement& statement, const Catalog& catalog,
                 std::string_view message, const std::string& name) {
    if (message.starts_with("no such table")) {
        const std::vector<std::string> known = table_names(connection, catalog);
        return known.empty() ? fmt::format("; {} has no descriptions, so name their folder with --sources",
                                           catalog.folder().string())
                             : suggestion(name, known);
    }
    if (message.starts_with("no such column")) {
        const std::vector<std::string> known = column_names(connection, statement, catalog);
        const bool exists = std::any_of(known.begin(), known.end(), [&](const std::string& column) {
            return equal_folded(column, name);
        });
        return exists ? "; check the name or alias of its table" : suggestion(name, known);
    }
    if (!message.starts_with("no such function")) return "";
    const std::string nearest =
        suggestion(name, first_column_of(connection, "SELECT DISTINCT name FROM pragma_function_list"));
    return nearest.ends_with('?') ? nearest : "";
}

}  // namespace

Error sql_error(sqlite3* connection, const sql::Statement& statement, Catalog& catalog, bool as_written) {
    const int code = sqlite3_errcode(connection);
    std::string message = abridged(sqlite3_errmsg(connection), 300);
    if (code != SQLITE_ERROR && code != SQLITE_TOOBIG && code != SQLITE_MISMATCH && code != SQLITE_AUTH)
        return local_error("SQLite: {}", message);
    const int offset = as_written ? sqlite3_error_offset(connection) : -1;
    const std::string_view text = statement.text();
    const char* at = text.data() + (offset >= 0 && std::cmp_less_equal(offset, text.size()) ? offset : 0);
    if (message == "incomplete input")
        return statement.error_at(text.data() + text.size(), "syntax error: the statement stops short");
    if (code == SQLITE_TOOBIG)
        message += "; the limit is " + format_size(sqlite3_limit(connection, SQLITE_LIMIT_LENGTH, -1));
    if (message.starts_with("unrecognized token")) message.insert(0, "syntax error: ");
    if (message.starts_with("no such ")) {
        const std::string name =
            message.substr(message.find_last_of(message.find('.') != std::string::npos ? "." : ":") + 1);
        const auto token = std::find_if(
            statement.tokens.begin(), statement.tokens.end(),
            [&](const sql::Token& candidate) { return equal_folded(candidate.name(), trimmed(name)); });
        if (offset < 0 && token != statement.tokens.end()) at = token->text.data();
        message += hint(connection, statement, catalog, message, std::string(trimmed(name)));
    }
    return statement.error_at(at, message);
}

}  // namespace formsql
