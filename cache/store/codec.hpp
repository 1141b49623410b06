// The binary encoding in which stores keep rows, regions and lists of ids. Decoding throws a local Error if
// the bytes are not a valid encoding.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "capabilities/regions/region.hpp"

namespace formsql {

std::string encode_row(const Row& row);
Row decode_row(std::string_view bytes);

std::string encode_region(const Region& region);
Region decode_region(std::string_view bytes);

/// Encodes each id as its difference from the one before, which is short if they are close.
std::string encode_ids(const std::vector<int64_t>& ids);
std::vector<int64_t> decode_ids(std::string_view bytes);

}  // namespace formsql
