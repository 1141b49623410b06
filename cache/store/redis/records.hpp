// How views, usages, sources and tuples are encoded in Redis. Together with the Lua scripts and the codec,
// this is format 2 of the Redis store.
#pragma once

#include "cache/store/redis/connection.hpp"
#include "cache/store/store.hpp"

namespace formsql::redis {

/// `number` with leading zeros, so that the texts sort in the order of the numbers.
std::string padded(int64_t number);

std::string encode_view(const View& view);
ViewPtr decode_view(ViewId id, std::string_view record);

std::string encode_usage(const Usage& usage);
Usage decode_usage(std::string_view record);

std::string encode_source(const SourceRef& source);
StoredSource decode_source(std::string_view record);

/// The name of a tuple: the hash by which its key finds it, then a 128-bit hash of its content.
std::string tuple_name(const SourceRef& source, const Row& row, std::string_view encoded);

/// Audits a group, given the reply to the operation `everything` of group.lua. Returns the problems found.
std::vector<std::string> audit_group(const Reply& everything);

}  // namespace formsql::redis
