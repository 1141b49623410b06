#pragma once

#include "cache/store/redis/connection.hpp"
#include "cache/store/store.hpp"

// How views, usages and tuples are written in Redis. With the Lua files and the codec, this is its format 1.

namespace formsql::redis {

/// Sorts as text in the order of the numbers.
std::string padded(int64_t number);

std::string encode_view(const View& view);
ViewPtr decode_view(ViewId id, std::string_view record);

std::string encode_usage(const Usage& usage);
Usage decode_usage(std::string_view record);

std::string encode_source(const SourceRef& source);
StoredSource decode_source(std::string_view record);

/// The hash by which its key finds it, then 128 bits that stand for its content.
std::string tuple_name(const SourceRef& source, const Row& row, std::string_view encoded);

/// What is wrong in a reply to `everything` of group.lua.
std::vector<std::string> audit_group(const Reply& everything);

}  // namespace formsql::redis
