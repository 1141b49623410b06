#pragma once

#include "testbed/report/study.hpp"

namespace formsql {

/// Writes report.html, which stands alone, each plot as SVG, and results.csv. Returns the findings as text.
std::string write_report(const Study& study, const std::filesystem::path& folder);

}  // namespace formsql
