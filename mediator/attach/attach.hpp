#pragma once

#include "base/sqlite/database.hpp"
#include "mediator/catalog/catalog.hpp"

namespace formsql {

/// Tells a SQLite file from a CSV file by its content. Throws a usage Error that names the file.
/// Returns what the user should know of how it was read.
std::vector<std::string> attach_file(Database& database, const Catalog& catalog, const std::string& name,
                                     const std::string& path);

}  // namespace formsql
