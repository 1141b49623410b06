#include "wrappers/planning/statement_context.hpp"

#include <numeric>

namespace formsql {

double CacheStats::coverage() const {
    if (rows_read > 0) return static_cast<double>(rows_from_cache) / static_cast<double>(rows_read);
    constexpr std::array kCoverageByMatchType{1.0, 1.0, 0.5, 0.5, 0.0};
    const int64_t natives = std::accumulate(matches.begin(), matches.end(), int64_t{0});
    if (natives == 0) return 1;
    double covered = 0;
    for (size_t type = 0; type < kCoverageByMatchType.size(); ++type)
        covered += kCoverageByMatchType.at(type) * static_cast<double>(matches.at(type));
    return covered / static_cast<double>(natives);
}

}  // namespace formsql
