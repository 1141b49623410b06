#include "testbed/experiments/records.hpp"

#include "base/text/json_escape.hpp"

namespace formsql {
namespace {

struct Entry {
    std::string name;
    std::string value;
    bool is_text = false;
    bool in_table = true;
};

using Record = std::vector<Entry>;

Record record_of(const Outcome& outcome) {
    const Trial& trial = outcome.trial;
    const auto decimal = [](double value) { return fmt::format("{:.3f}", value); };
    Record record{{"set", outcome.set, true},
                  {"seed", std::to_string(outcome.seed)},
                  {"cache_size", size_label(trial.cache_size), true},
                  {"policy", trial.policy, true},
                  {"matching", std::string(kMatchingNames.at(static_cast<size_t>(trial.matching))), true},
                  {"fetch", trial.widen ? "auto" : "narrow", true, false},
                  {"knowledge", trial.knowledge ? fmt::format("{:g}%", *trial.knowledge) : "own", true},
                  {"rules", std::to_string(outcome.rules), false, false},
                  {"queries", std::to_string(outcome.queries), false, false},
                  {"requests", std::to_string(outcome.requests)},
                  {"bytes", std::to_string(outcome.bytes), false, false},
                  {"mean_ms", decimal(outcome.mean_ms)},
                  {"window_ms", decimal(outcome.windows.back().mean_ms), false, false},
                  {"coverage", decimal(outcome.coverage)}};
    for (size_t type = 0; type < kMatchTypeNames.size(); ++type)
        record.push_back(
            {std::string(kMatchTypeNames.at(type)), decimal(outcome.share(static_cast<MatchType>(type)))});
    record.push_back({"by_knowledge", decimal(outcome.knowledge_ratio())});
    return record;
}

std::string json_of(const Outcome& outcome) {
    std::vector<std::string> members;
    for (const Entry& entry : record_of(outcome))
        members.push_back(json_string(entry.name) + ": " +
                          (entry.is_text ? json_string(entry.value) : entry.value));
    std::vector<std::string> windows;
    for (const auto& [end, mean_ms, coverage] : outcome.windows)
        windows.push_back(
            fmt::format(R"({{"end": {}, "mean_ms": {:.3f}, "coverage": {:.3f}}})", end, mean_ms, coverage));
    return fmt::format(R"({{{}, "windows": [{}]}})", join(members, ", "), join(windows, ", "));
}

/// The cells of a table or a CSV file. The first line has the column names.
std::vector<std::vector<std::string>> grid_of(const std::vector<Outcome>& outcomes, bool is_table) {
    std::vector<std::vector<std::string>> grid(1);
    for (const Outcome& outcome : outcomes) {
        grid.emplace_back();
        for (const Entry& entry : record_of(outcome)) {
            if (is_table && !entry.in_table) continue;
            if (grid.size() == 2) grid.front().push_back(entry.name);
            grid.back().push_back(!is_table && entry.value.find_first_of(",\"\n") != std::string::npos
                                      ? enclosed(entry.value, '"')
                                      : entry.value);
        }
    }
    return grid;
}

void align(std::vector<std::vector<std::string>>& grid) {
    for (size_t column = 0; column < grid.front().size(); ++column) {
        size_t width = 0;
        for (const auto& line : grid) width = std::max(width, line[column].size());
        for (auto& line : grid) line[column] = fmt::format("{:>{}}", line[column], width);
    }
}

}  // namespace

std::string size_label(const std::optional<int64_t>& size) {
    return size ? format_size(*size) : "off";
}

std::string records_text(const std::vector<Outcome>& outcomes, const std::string& format) {
    std::vector<std::string> lines;
    if (format == "json") {
        for (const Outcome& outcome : outcomes) lines.push_back(json_of(outcome));
        return "[" + join(lines, ",\n ") + "]\n";
    }
    auto grid = grid_of(outcomes, format == "table");
    if (format == "table") align(grid);
    for (const auto& line : grid) lines.push_back(join(line, format == "table" ? "  " : ","));
    return join(lines, "\n") + "\n";
}

}  // namespace formsql
