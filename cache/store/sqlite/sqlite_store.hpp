// The Store in SQLite, either in a file or in memory.
#pragma once

#include "cache/store/store.hpp"

namespace formsql {

/// Opens a store in one SQLite file, which any number of processes may share.
std::unique_ptr<Store> open_file_store(const std::string& path);

/// Opens a private store in memory, with the same tables.
std::unique_ptr<Store> open_memory_store();

}  // namespace formsql
