// What a connection knows of its tables that are not sources: attached files, and those of a host program.

#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

struct sqlite3;

namespace formsql {

/// What becomes of a number that is compared with a text column. With no affinity, as for a literal, or with
/// TEXT, it is turned into text. With BLOB it equals no text. With a numeric one, the text is read as a
/// number.
enum class Affinity : uint8_t { NoneOrText, Blob, Numeric };

struct LocalColumn {
    std::string name;
    Affinity affinity = Affinity::Blob;
    bool is_collated = false;  ///< Whether it may have a collation other than BINARY.
};

/// The affinity of a column that is declared with `type`, or of a CAST to it.
Affinity affinity_of(std::string_view type);

/// Whether a database holds this table. If `database` is empty, all are searched.
bool has_stored_table(sqlite3* connection, const std::string& database, const std::string& table);

/// The columns of a table, a view or a table-valued function. There are none if it does not exist.
std::vector<LocalColumn> local_columns(sqlite3* connection, const std::string& database,
                                       const std::string& table);

}  // namespace formsql
