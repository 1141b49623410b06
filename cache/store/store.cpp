#include "cache/store/store.hpp"

#include "cache/store/codec.hpp"
#include "cache/store/sqlite_store.hpp"
#include "capabilities/error.hpp"
#include "capabilities/text/strings.hpp"

namespace formsql {

std::unique_ptr<Store> open_redis_store(const std::string& url, const std::string& password);

int64_t own_bytes(const View& view) {
    return kBytesPerView + std::ssize(encode_region(view.region)) + std::ssize(view.revalidation) +
           view.row_count;
}

std::unique_ptr<Store> open_store(const std::string& where, const std::string& password) {
    const size_t end = where.find("://");
    if (end == std::string::npos) return where == "memory" ? open_memory_store() : open_file_store(where);
    if (equal_folded(where.substr(0, end), "redis")) return open_redis_store(where, password);
    throw usage_error("--cache takes a file, 'memory', 'off' or redis://HOST:PORT, and not a {} URL{}",
                      where.substr(0, end),
                      where.starts_with("rediss:") ? "; for TLS, put a tunnel in between" : "");
}

}  // namespace formsql
