// Formats the outcomes of replays as a table, CSV or JSON.
#pragma once

#include "testbed/experiments/replay.hpp"

namespace formsql {

inline const std::vector<std::string> kRecordFormats{"table", "csv", "json"};

/// The outcomes in `format`, with one record for each. JSON has every sliding window, CSV only the last, and
/// the table none.
std::string records_text(const std::vector<Outcome>& outcomes, const std::string& format);

/// A cache size as text, such as "off", "150KB" or "unlimited".
std::string size_label(const std::optional<int64_t>& size);

}  // namespace formsql
