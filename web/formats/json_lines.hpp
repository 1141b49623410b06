// Reads JSON Lines, and the JSON text sequences of RFC 7464.
#pragma once

#include "web/formats/json.hpp"

namespace formsql {

/// Begins each record of a JSON text sequence. Such a record may run over several lines.
constexpr char kRecordSeparator = '\x1E';

/// Parses UTF-8 text into one array, with an item for each line that is not blank. Throws a source Error that
/// names a line that is not JSON, or that may have been cut off.
JsonText parse_json_lines(std::string_view text);

}  // namespace formsql
