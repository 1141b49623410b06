#include "wrappers/planning/statement_context.hpp"

#include <numeric>

namespace formsql {

double CacheStats::coverage() const {
    if (rows_read > 0) return static_cast<double>(rows_from_cache) / static_cast<double>(rows_read);
    constexpr std::array kWorth{1.0, 1.0, 0.5, 0.5, 0.0};
    const int64_t natives = std::accumulate(matches.begin(), matches.end(), int64_t{0});
    return natives == 0 ? 1
                        : std::inner_product(kWorth.begin(), kWorth.end(), matches.begin(), 0.0, std::plus(),
                                             [](double worth, int64_t count) {
                                                 return worth * static_cast<double>(count);
                                             }) /
                              static_cast<double>(natives);
}

}  // namespace formsql
