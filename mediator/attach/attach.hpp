// Attaches a local CSV or SQLite file to a connection, so that statements can join it with sources.

#pragma once

#include "base/sqlite/database.hpp"
#include "mediator/catalog/catalog.hpp"

namespace formsql {

/// Makes a CSV file the table `name`, or a SQLite file the read-only schema `name`. The content decides which
/// it is. `charset` is a label for that of a CSV file, which is otherwise guessed. Returns warnings about how
/// the file was read. Throws a usage Error that names the file.
std::vector<std::string> attach_file(Database& database, const Catalog& catalog, const std::string& name,
                                     const std::string& path,
                                     const std::optional<std::string>& charset = std::nullopt);

}  // namespace formsql
