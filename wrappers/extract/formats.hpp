// The formats that other formats and the loader use by name.
#pragma once

#include "wrappers/description/format.hpp"

namespace formsql {

const Format& html_format();
const Format& json_format();
const Format& json_lines_format();
const Format& csv_format();

/// Reads `embedded`, and returns the format of a response that holds a document in the format `inner`.
std::shared_ptr<const Format> read_embedding(const Setting& setting, const Format& inner);

}  // namespace formsql
