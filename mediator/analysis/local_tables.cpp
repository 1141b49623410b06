#include "mediator/analysis/local_tables.hpp"

#include "base/sqlite/api.hpp"

#include "base/sqlite/database.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

/// Looks up a stored table or, if `column` is not null, the collation of one of its columns.
bool look_up(sqlite3* connection, const std::string& database, const std::string& table, const char* column,
             const char** collation) {
    return sqlite3_table_column_metadata(connection, database.empty() ? nullptr : database.c_str(),
                                         table.c_str(), column, nullptr, collation, nullptr, nullptr,
                                         nullptr) == SQLITE_OK;
}

}  // namespace

Affinity affinity_of(std::string_view type) {
    const std::string name = folded(type);
    const auto has = [&](std::string_view part) { return name.find(part) != std::string::npos; };
    if (has("int")) return Affinity::Numeric;
    if (has("char") || has("clob") || has("text")) return Affinity::NoneOrText;
    return name.empty() || has("blob") ? Affinity::Blob : Affinity::Numeric;
}

bool has_stored_table(sqlite3* connection, const std::string& database, const std::string& table) {
    return look_up(connection, database, table, nullptr, nullptr);
}

std::vector<LocalColumn> local_columns(sqlite3* connection, const std::string& database,
                                       const std::string& table) {
    constexpr int kName = 1;
    constexpr int kType = 2;
    constexpr int kHidden = 6;  // It is 1 for an argument of a function, which "*" leaves out.
    const SqliteStatement info = try_prepare(
        connection, fmt::format("PRAGMA {}table_xinfo({})",
                                database.empty() ? "" : enclosed(database, '"') + ".", enclosed(table, '"')));
    std::vector<LocalColumn> columns;
    while (info && sqlite3_step(info.get()) == SQLITE_ROW) {
        if (sqlite3_column_int(info.get(), kHidden) == 1) continue;
        const std::string name = column_text(info.get(), kName);
        // SQLite does not tell the collation of a view's column.
        const char* collation = nullptr;
        const bool is_binary = look_up(connection, database, table, name.c_str(), &collation) &&
                               equal_folded(collation, "binary");
        columns.push_back({name, affinity_of(column_text(info.get(), kType)), !is_binary});
    }
    return columns;
}

}  // namespace formsql
