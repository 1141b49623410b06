// stable_hash, the only hash function whose values may be stored or sent.

#pragma once

#include <cstdint>
#include <string_view>

namespace formsql {

/// Hashes `bytes` to the same value in every build and on every machine. Stored caches depend on it.
uint64_t stable_hash(std::string_view bytes);

}  // namespace formsql
