#include "cache/store/store.hpp"

#include "cache/store/sqlite_store.hpp"
#include "capabilities/error.hpp"

namespace formsql {

std::unique_ptr<Store> open_store(const std::string& where) {
    if (const size_t end = where.find("://"); end != std::string::npos) {
        throw usage_error("--cache takes a file, 'memory' or 'off', not a {} URL", where.substr(0, end));
    }
    return where == "memory" ? open_memory_store() : open_file_store(where);
}

}  // namespace formsql
