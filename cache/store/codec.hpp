#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "capabilities/regions/region.hpp"

// The stored form of rows and regions. Decoding throws a local Error on bytes that are not one.

namespace formsql {

std::string encode_row(const Row& row);
Row decode_row(std::string_view bytes);

std::string encode_region(const Region& region);
Region decode_region(std::string_view bytes);

/// Short where neighbours are close.
std::string encode_ids(const std::vector<int64_t>& ids);
std::vector<int64_t> decode_ids(std::string_view bytes);

}  // namespace formsql
