// The hashes by which stores look up tuples. Stored caches depend on them.
#pragma once

#include "base/hash.hpp"
#include "cache/store/codec.hpp"

namespace formsql {

inline uint64_t key_hash(SourceId source, const Row& key) {
    return stable_hash(encode_row(key)) ^ source;
}

inline uint64_t content_hash(SourceId source, std::string_view encoded) {
    return stable_hash(encoded) ^ source;
}

/// The hash of a row's key if the source has one, else of its `encoded` content. Equal rows of two sources
/// hash differently.
inline uint64_t tuple_hash(const SourceRef& source, const Row& row, std::string_view encoded) {
    if (source.schema->key().empty()) return content_hash(source.id, encoded);
    return key_hash(source.id, source.schema->key_of(row));
}

}  // namespace formsql
