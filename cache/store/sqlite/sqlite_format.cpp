#include "cache/store/sqlite/sqlite_format.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include "base/sqlite/api.hpp"
#include "base/time.hpp"

#include <thread>

namespace formsql {
namespace {

constexpr int64_t kApplicationId = 0x6653514C;  // "fSQL"

constexpr std::string_view kTables = R"(
CREATE TABLE sources(id INTEGER PRIMARY KEY, name BLOB NOT NULL, columns BLOB NOT NULL);
CREATE TABLE views(
    id INTEGER PRIMARY KEY AUTOINCREMENT, source INTEGER NOT NULL, key BLOB NOT NULL, region BLOB NOT NULL,
    fetched INTEGER NOT NULL, expires INTEGER NOT NULL, row_count INTEGER NOT NULL, requests INTEGER NOT NULL,
    bytes INTEGER NOT NULL, used INTEGER NOT NULL DEFAULT 0, hits INTEGER NOT NULL DEFAULT 0,
    score REAL NOT NULL DEFAULT 0, revalidation BLOB NOT NULL);
CREATE INDEX views_by_key ON views(key);
CREATE INDEX views_by_use ON views(used);
CREATE INDEX views_by_score ON views(score, used);
CREATE INDEX views_by_expiry ON views(expires);
CREATE TABLE members(view INTEGER PRIMARY KEY, tuples BLOB NOT NULL);
CREATE TABLE tuples(
    id INTEGER PRIMARY KEY, hash INTEGER NOT NULL, refs INTEGER NOT NULL, seen INTEGER NOT NULL, data BLOB NOT NULL);
CREATE INDEX tuples_by_hash ON tuples(hash);
CREATE TABLE notes(source INTEGER, name BLOB, value BLOB NOT NULL, PRIMARY KEY(source, name)) WITHOUT ROWID;
CREATE TABLE totals(views INTEGER NOT NULL, tuples INTEGER NOT NULL, bytes INTEGER NOT NULL);
INSERT INTO totals VALUES (0, 0, 0);
)";

enum class Contents { Nothing, Ours };

bool is_known_format(int64_t format) {
    return format >= 1 && format <= kCacheFormat;
}

Contents inspect(Database& database, const std::string& path) {
    const auto foreign = [&] {
        return make_error(ErrorCode::Cache,
                          "{} is not a formsql cache, and was left alone; name another file with --cache",
                          path);
    };
    try {
        Database::Query header = database.query(
            "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)"
            " FROM pragma_application_id, pragma_user_version");
        header.step();
        if (header.integer(0) == 0 && header.integer(1) == 0 && header.integer(2) == 0)
            return Contents::Nothing;
        if (header.integer(0) != kApplicationId) throw foreign();
        if (is_known_format(header.integer(1))) return Contents::Ours;
        throw make_error(
            ErrorCode::Cache,
            "{} has cache format {}, and this formsql reads format {}; upgrade it, or name another "
            "file with --cache",
            path, header.integer(1), kCacheFormat);
    } catch (const Error&) {
        if (sqlite3_errcode(database.handle()) == SQLITE_NOTADB) throw foreign();
        if (sqlite3_errcode(database.handle()) == SQLITE_CORRUPT) {
            throw make_error(ErrorCode::Cache,
                             "the cache {} is damaged; `formsql cache clear` empties it, or name another "
                             "file with --cache",
                             path);
        }
        throw;
    }
}

void create_tables(Database& database) {
    database.script(fmt::format("{} PRAGMA application_id = {}; PRAGMA user_version = {};", kTables,
                                kApplicationId, kCacheFormat));
}

/// Retries while the file is busy: SQLite does not wait for the lock that this takes, and other processes may
/// be creating the same file.
void switch_to_wal(Database& database) {
    for (int tries = 0; sqlite3_exec(database.handle(), "PRAGMA journal_mode = WAL", nullptr, nullptr,
                                     nullptr) != SQLITE_OK;) {
        if (sqlite3_errcode(database.handle()) != SQLITE_BUSY) throw database.failure();
        ++tries;
        if (tries == 2000) throw database.failure();
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
}

/// Creates a file that only its owner can read, since rows may come from behind a login.
void make_file(const std::filesystem::path& path) {
    std::error_code error;
    if (path.has_parent_path()) std::filesystem::create_directories(path.parent_path(), error);
    if (error)
        throw make_error(ErrorCode::Cache, "cannot make the folder of the cache {}: {}", path.string(),
                         error.message());
    mknod(path.c_str(), S_IFREG | S_IRUSR | S_IWUSR, 0);  // If this fails, opening the file reports why.
}

/// Whether the header says that the file is a cache of a known format, and SQLite finds the rest damaged.
bool is_damaged_cache(Database& database) {
    try {
        // With this, SQLite reads the header even if the file is shorter than the header says.
        database.script("PRAGMA writable_schema = ON");
        if (database.integer("PRAGMA application_id") != kApplicationId ||
            !is_known_format(database.integer("PRAGMA user_version")))
            return false;
        database.script("PRAGMA writable_schema = RESET");
        Database::Query check = database.query("PRAGMA quick_check(1)");
        return check.step() && check.bytes(0) != "ok";
    } catch (const Error&) {
        return sqlite3_errcode(database.handle()) == SQLITE_CORRUPT;
    }
}

}  // namespace

void migrate(Database& database) {
    if (database.integer("PRAGMA user_version") < kCacheFormat)
        database.script(fmt::format("PRAGMA user_version = {}", kCacheFormat));
}

void reset_if_damaged(const std::filesystem::path& path) {
    if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) return;
    Database database(std::filesystem::absolute(path).string(), "the cache " + path.string());
    if (!is_damaged_cache(database)) return;
    // Unlike deleting the file, this is safe while other processes have it open.
    sqlite3_db_config(database.handle(), SQLITE_DBCONFIG_RESET_DATABASE, 1, nullptr);
    database.script("VACUUM");
    // Those processes may remember views by their ids, so new ids start beyond any that can have been used.
    open_cache_file(path).run("INSERT INTO sqlite_sequence VALUES ('views', ?)", system_time().count());
}

Database open_cache_file(const std::filesystem::path& path) {
    std::error_code ignored;
    if (!std::filesystem::exists(path, ignored)) make_file(path);
    // An absolute path keeps SQLite from reading ":memory:" or "file:" into the name.
    Database database(std::filesystem::absolute(path).string(), "the cache " + path.string());
    const Contents contents = inspect(database, path.string());
    // With WAL, a power cut may lose the last commits but cannot damage the file. Inserts touch the index of
    // tuples at random, so a large view needs a page cache that holds it.
    database.script("PRAGMA synchronous = NORMAL; PRAGMA cache_size = -32000");
    if (contents == Contents::Ours) return database;
    if (std::filesystem::file_size(path, ignored) == 1) {  // SQLite takes a single byte for an empty file.
        throw make_error(ErrorCode::Cache, "{} is not a formsql cache, and was left alone", path.string());
    }
    switch_to_wal(database);
    database.script("BEGIN IMMEDIATE");
    if (inspect(database, path.string()) == Contents::Nothing) create_tables(database);
    database.script("COMMIT");
    return database;
}

Database open_cache_in_memory() {
    Database database(":memory:", "the cache in memory");
    create_tables(database);
    return database;
}

}  // namespace formsql
