// SQLite gives no error code for a missing table, column or function: all are SQLITE_ERROR, as is a syntax
// error. That is why this one file reads SQLite's messages. It does so only to add a hint or a position, or
// to word a syntax error plainly. The kind of the Error never depends on them.

#include "mediator/execution/sql_errors.hpp"

#include "base/sqlite/api.hpp"

#include "base/sqlite/database.hpp"
#include "base/text/suggestion.hpp"
#include "base/text/unicode.hpp"
#include "base/text/units.hpp"

namespace formsql {
namespace {

std::vector<std::string> first_column_of(sqlite3* connection, const std::string& query) {
    const SqliteStatement statement = try_prepare(connection, query);
    std::vector<std::string> texts;
    while (statement && sqlite3_step(statement.get()) == SQLITE_ROW)
        texts.push_back(column_text(statement.get(), 0));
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

/// What a character stands in for, if it is one that word processors and web pages put into pasted SQL.
std::string_view lookalike_of(char32_t code) {
    constexpr std::u32string_view kSpaces = U"\u00A0\u1680\u2028\u2029\u202F\u205F\u2060\u3000\uFEFF";
    if (kSpaces.find(code) != std::u32string_view::npos || (code >= U'\u2000' && code <= U'\u200B'))
        return "a plain space";
    if (code == U'\u2018' || code == U'\u2019') return "a straight quote (')";
    if (code == U'\u201C' || code == U'\u201D') return "a straight quote (\")";
    return code == U'\u2013' || code == U'\u2212' ? "a hyphen (-)" : "";
}

/// SQLite takes every character beyond ASCII for a letter, so its message about such a lookalike is baffling.
std::optional<Error> lookalike_error(const sql::Statement& statement, const std::string& message) {
    for (const sql::Token& token : statement.tokens) {
        if (token.kind != sql::Token::Kind::Word && token.kind != sql::Token::Kind::Number) continue;
        for (std::string_view rest = token.text; !rest.empty();) {
            const Character character = first_character(rest);
            if (const std::string_view meant = lookalike_of(character.code); !meant.empty())
                return statement.error_at(
                    rest.data(), fmt::format("{}; SQL reads U+{:04X} as part of a name, so write {} here",
                                             message, static_cast<uint32_t>(character.code), meant));
            rest.remove_prefix(character.size);
        }
    }
    return std::nullopt;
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
    if (message.starts_with("no such ") || message.find("syntax error") != std::string::npos) {
        if (std::optional<Error> error = lookalike_error(statement, message)) return *error;
    }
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
