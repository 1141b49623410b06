#pragma once

#include "testbed/experiments/replay.hpp"

namespace formsql {

inline const std::vector<std::string> kRecordFormats{"table", "csv", "json"};

/// One record for each outcome. JSON has every sliding window, and the others the last.
std::string records_text(const std::vector<Outcome>& outcomes, const std::string& format);

/// "off", "150 KB" or "unlimited".
std::string size_label(const std::optional<int64_t>& size);

}  // namespace formsql
