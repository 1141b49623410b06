#include "mediator/execution/stats.hpp"

#include "base/text/strings.hpp"

namespace formsql {

std::string Stats::to_json() const {
    std::vector<std::string> matches;
    for (size_t i = 0; i < kMatchTypeNames.size(); ++i)
        matches.push_back(fmt::format("\"{}\": {}", kMatchTypeNames.at(i), cache_stats.matches.at(i)));
    return fmt::format(
        R"({{"requests": {}, "rows": {}, "elapsed_ms": {:.3f}, "coverage": {:.4f}, "by_knowledge": {}, "matches": {{{}}}, "bytes": {}, "complete": {}}})",
        requests, rows, elapsed_ms, cache_stats.coverage(), cache_stats.by_knowledge, join(matches, ", "),
        bytes, !incomplete);
}

std::string Stats::summary() const {
    std::vector<std::string> matches;
    for (size_t i = 0; i < kMatchTypeNames.size(); ++i) {
        if (cache_stats.matches.at(i) > 0)
            matches.push_back(fmt::format("{} {}", cache_stats.matches.at(i), kMatchTypeNames.at(i)));
    }
    const char* const by_knowledge = cache_stats.by_knowledge > 0 ? " (by knowledge)" : "";
    const std::string match =
        matches.empty() ? "" : fmt::format("match: {}{}; ", join(matches, ", "), by_knowledge);
    const std::string time =
        elapsed_ms < 1000 ? fmt::format("{:.1f} ms", elapsed_ms) : fmt::format("{:.2f} s", elapsed_ms / 1000);
    return fmt::format("{}; {}{}; {}", counted(static_cast<size_t>(rows), "row"), match,
                       counted(static_cast<size_t>(requests), "request"), time);
}

}  // namespace formsql
