#include "mediator/attach/attach.hpp"

#include "base/sqlite/api.hpp"

#include <fstream>

#include "base/text/files.hpp"
#include "mediator/attach/csv_table.hpp"
#include "mediator/sql/sqlite_values.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

bool is_sqlite_file(const std::string& path) {
    constexpr std::string_view kMagic = "SQLite format 3";
    std::error_code ignored;
    // A pipe can be read only once, so it is not inspected.
    if (!std::filesystem::is_regular_file(path, ignored)) return false;
    std::string start(kMagic.size(), '\0');
    std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
    return start == kMagic;
}

void attach_database(Database& database, const Catalog& catalog, const std::string& name,
                     const std::string& path) {
    const std::string uri = "file:" + percent_encoded(std::filesystem::absolute(path).string()) + "?mode=ro";
    database.script(fmt::format("ATTACH {} AS {}", enclosed(uri, '\''), enclosed(name, '"')));
    // If the file has a table with the name of a source, SQLite would prefer it. Creating the source's table
    // in `main` keeps the name for the source.
    std::vector<std::string> shadowed;
    for (Database::Query row = database.query("SELECT name FROM pragma_table_list WHERE schema <> 'main'");
         row.step();) {
        if (catalog.has(row.bytes(0))) shadowed.emplace_back(row.bytes(0));
    }
    for (const std::string& table : shadowed)
        database.script(
            fmt::format("CREATE VIRTUAL TABLE IF NOT EXISTS main.{0} USING {0}", enclosed(table, '"')));
}

void load_table(Database& database, const std::string& name, const CsvTable& table) {
    std::vector<std::string> columns;
    for (size_t i = 0; i < table.names.size(); ++i)
        columns.push_back(enclosed(table.names[i], '"') + " " + std::string(type_name(table.types[i])));
    const std::string quoted = "main." + enclosed(name, '"');
    database.script(fmt::format("CREATE TABLE {}({}); BEGIN", quoted, join(columns, ", ")));
    sqlite3_stmt* raw = nullptr;
    const std::string insert = fmt::format("INSERT INTO {} VALUES ({})", quoted,
                                           join(std::vector<std::string>(columns.size(), "?"), ","));
    sqlite3_prepare_v2(database.handle(), insert.c_str(), -1, &raw, nullptr);
    const SqliteStatement statement(raw);
    for (const Row& row : table.rows) {
        for (size_t i = 0; i < row.size(); ++i) bind_value(raw, static_cast<int>(i) + 1, row[i]);
        if (sqlite3_step(raw) != SQLITE_DONE) throw database.failure();
        sqlite3_reset(raw);
    }
    // SQLite's planner needs the table's size, to choose between it and a source as the outer side of a join.
    database.script("COMMIT; ANALYZE " + quoted);
}

}  // namespace

std::vector<std::string> attach_file(Database& database, const Catalog& catalog, const std::string& name,
                                     const std::string& path, const std::optional<std::string>& charset) {
    if (catalog.has(name))
        throw usage_error("cannot attach {} as {}, which is the name of a source", path, name);
    const std::optional<std::string> chosen = charset ? charset_for(*charset) : std::nullopt;
    if (charset && !chosen) throw usage_error("--charset: unknown charset '{}'", *charset);
    const bool is_database = is_sqlite_file(path);
    const DecodedText file = is_database ? DecodedText() : decode_file(path, chosen);
    try {
        CsvTable table = is_database ? CsvTable() : read_csv_table(file.text);
        if (is_database) {
            attach_database(database, catalog, name, path);
        } else {
            load_table(database, name, table);
        }
        if (!file.doubt.empty())
            table.warnings.push_back(doubt_with_line(file) + "; name the file's charset with --charset");
        return table.warnings;
    } catch (const Error& error) {
        throw usage_error("cannot attach {}: {}", path, error.what());
    }
}

}  // namespace formsql
