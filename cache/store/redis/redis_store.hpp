// The store that many workers share, in a Redis server or cluster.

#pragma once

#include <memory>
#include <string>

#include "cache/store/store.hpp"

namespace formsql {

/// Opens the store at a redis:// URL. `password` is used if the URL has none.
std::unique_ptr<Store> open_redis_store(const std::string& url, const std::string& password);

}  // namespace formsql
