#pragma once

#include "cache/store/store.hpp"

namespace formsql {

/// A store in one SQLite file, which any number of processes may share.
std::unique_ptr<Store> open_file_store(const std::string& path);

/// The same tables, private and in memory.
std::unique_ptr<Store> open_memory_store();

}  // namespace formsql
