// The file format of the SQLite store: creating its tables, and recognising a file as a formsql cache.
#pragma once

#include <filesystem>

#include "base/sqlite/database.hpp"

namespace formsql {

/// The version of the tables, the codec and the index keys. A change to any of them needs a migration.
constexpr int64_t kCacheFormat = 2;

/// Opens a cache file, creating it if it is missing or empty. A file that is not a formsql cache, or is from
/// a later version, is refused untouched.
Database open_cache_file(const std::filesystem::path& path);

/// Brings a file of an earlier format up to this one. Call it in every write transaction. Format 2 only adds
/// column types to format 1, so a file can be read before that.
void migrate(Database& database);

/// Makes a cache file that SQLite cannot read, such as a truncated one, an empty cache. Any other file, and
/// any file that is not a formsql cache, is left alone.
void reset_if_damaged(const std::filesystem::path& path);

Database open_cache_in_memory();

}  // namespace formsql
