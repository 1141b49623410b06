// Writes the report of a Study into a folder.
#pragma once

#include "testbed/report/study.hpp"

namespace formsql {

/// Writes a self-contained report.html, each plot as SVG, and results.csv. Returns the findings as text.
std::string write_report(const Study& study, const std::filesystem::path& folder);

}  // namespace formsql
