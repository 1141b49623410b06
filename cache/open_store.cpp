#include "cache/open_store.hpp"

#include "base/error.hpp"
#include "base/text/strings.hpp"
#include "base/text/units.hpp"
#include "cache/store/redis/redis_store.hpp"
#include "cache/store/sqlite/sqlite_format.hpp"
#include "cache/store/sqlite/sqlite_store.hpp"

namespace formsql {
namespace {

/// Whether `where` looks like a mistyped Redis address. A worker that took it for a file would share nothing,
/// and might put a password in the file's name.
bool is_mistyped_address(const std::string& where) {
    const size_t colon = where.rfind(':');
    return folded(where).starts_with("redis:") ||
           (colon != std::string::npos && where.find('/') == std::string::npos &&
            parse_integer(where.substr(colon + 1)));
}

}  // namespace

std::unique_ptr<Store> open_store(const std::string& where, const std::string& password,
                                  bool discards_damage) {
    const size_t end = where.find("://");
    if (end == std::string::npos && is_mistyped_address(where))
        throw usage_error(
            "--cache takes Redis as redis://HOST:PORT; for a file of such a name, put ./ before it");
    if (where == "memory") return open_memory_store();
    if (end == std::string::npos) {
        if (discards_damage) reset_if_damaged(where);
        return open_file_store(where);
    }
    if (equal_folded(where.substr(0, end), "redis")) return open_redis_store(where, password);
    throw usage_error("--cache takes a file, 'memory', 'off' or redis://HOST:PORT, and not a {} URL{}",
                      where.substr(0, end),
                      where.starts_with("rediss:") ? "; for TLS, put a tunnel in between" : "");
}

}  // namespace formsql
