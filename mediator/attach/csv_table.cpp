#include "mediator/attach/csv_table.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/error.hpp"
#include "base/text/csv_body.hpp"
#include "base/text/strings.hpp"
#include "base/text/units.hpp"
#include "mediator/attach/column_types.hpp"

namespace formsql {
namespace {

using Cells = std::vector<std::string>;

constexpr size_t kRecordsSampled = 100;
constexpr size_t kMostTitleLines = 30;

struct Dialect {
    char separator = ',';
    size_t width = 1;    // The most common number of cells in a record.
    size_t records = 0;  // The number of sampled records that have this width.
    size_t sampled = 0;
};

Dialect dialect_with(char separator, std::string_view text) {
    std::map<size_t, size_t> widths;
    Dialect dialect{separator};
    try {
        CsvReader reader(text, separator);
        for (Cells cells; dialect.sampled < kRecordsSampled && reader.next(cells); ++dialect.sampled) {
            const size_t records = ++widths[cells.size()];
            if (records > dialect.records || (records == dialect.records && cells.size() > dialect.width)) {
                dialect.width = cells.size();
                dialect.records = records;
            }
        }
    } catch (const Error&) {
        // If this separator is chosen, the error is reported when the whole file is read.
    }
    return dialect;
}

Dialect find_dialect(std::string_view text) {
    Dialect best;
    for (const char separator : kCsvSeparators) {
        const Dialect candidate = dialect_with(separator, text);
        if (candidate.width > 1 &&
            std::pair(candidate.records, candidate.width) > std::pair(best.records, best.width))
            best = candidate;
    }
    return best;
}

bool has_number(const Cells& cells) {
    return std::any_of(cells.begin(), cells.end(),
                       [](const std::string& cell) { return parse_real(trimmed(cell)).has_value(); });
}

/// Skips a title of any number of lines that a gap sets off from the table. Each of its lines is narrower
/// than the headings below the gap.
void skip_title_block(CsvReader& reader, const Dialect& dialect, std::vector<std::string>& warnings) {
    CsvReader ahead = reader;
    CsvReader before = reader;
    std::string title;
    size_t widest = 0;
    bool gap = false;
    for (Cells cells; ahead.line() < kMostTitleLines && ahead.next(cells); before = ahead) {
        const size_t width = filled_width(cells);
        const bool is_wide = 2 * width > dialect.width && width > widest;
        if (widest > 0 && (gap || ahead.follows_empty_line()) && is_wide && !has_number(cells)) {
            warnings.push_back(
                fmt::format("the lines above line {}, from '{}', are taken for a title and skipped",
                            ahead.line(), abridged(title)));
            reader = before;
            return;
        }
        if (width >= dialect.width) return;
        if (widest == 0) title = cells.front();
        widest = std::max(widest, width);
        gap = width == 0;
    }
}

/// Returns the heading line. It skips blank lines, comments, and a title above the table, which is a line
/// with one cell filled where the others have more.
Cells read_headings(CsvReader& reader, const Dialect& dialect, std::vector<std::string>& warnings) {
    const auto filled = [](const Cells& cells) {
        return std::count_if(cells.begin(), cells.end(),
                             [](const std::string& cell) { return !trimmed(cell).empty(); });
    };
    for (Cells cells; reader.next(cells);) {
        CsvReader ahead = reader;
        Cells next;
        while (ahead.next(next) && is_blank(next)) next.clear();
        const bool is_title = filled(cells) == 1 && !trimmed(cells.front()).empty() && dialect.width > 1 &&
                              (filled(next) > 1 || cells.size() == 1 || cells.front().starts_with('#')) &&
                              !next.empty();
        const bool is_comment = cells.front().starts_with("# ") && cells.size() != dialect.width;
        if (!is_blank(cells) && (!is_title || has_number(next)) && !is_comment) return cells;
        if (is_title)
            warnings.push_back(fmt::format("line {}, '{}', is taken for a title and skipped", reader.line(),
                                           abridged(cells.front())));
    }
    throw usage_error("it has no line of headings");
}

std::vector<std::string> distinct_names(const Cells& headings) {
    std::vector<std::string> names;
    std::set<std::string> taken;
    for (const std::string& heading : headings) {
        const std::string base =
            trimmed(heading).empty() ? fmt::format("column{}", names.size() + 1) : squeezed(heading);
        std::string name = base;
        for (int copy = 2; !taken.insert(folded(name)).second; ++copy)
            name = fmt::format("{}_{}", base, copy);
        names.push_back(std::move(name));
    }
    return names;
}

}  // namespace

CsvTable read_csv_table(std::string_view text) {
    // Excel may name the separator in a first line such as "sep=;".
    const bool says_separator = text.size() > 5 && equal_folded(text.substr(0, 4), "sep=");
    const Dialect dialect = says_separator ? dialect_with(text[4], text.substr(5)) : find_dialect(text);
    CsvReader reader(text.substr(says_separator ? 5 : 0), dialect.separator);
    CsvTable table;
    skip_title_block(reader, dialect, table.warnings);
    Cells headings = read_headings(reader, dialect, table.warnings);
    if (has_number({headings.front()})) {
        table.warnings.push_back(
            fmt::format("line {} begins with a number, but is taken for the headings", reader.line()));
    }
    CsvBody body = read_csv_body(reader, headings);
    table.warnings.insert(table.warnings.end(), body.warnings.begin(), body.warnings.end());
    size_t used = 0;
    for (Cells& record : body.records) {
        const Cells cells = std::move(record);
        used = std::max(used, filled_width(cells));
        Row& row = table.rows.emplace_back();
        for (const std::string& cell : cells)
            row.push_back(trimmed(cell).empty() ? Value() : Value(std::string(trimmed(cell))));
    }
    while (headings.size() > used && trimmed(headings.back()).empty()) headings.pop_back();
    for (Row& row : table.rows) row.resize(headings.size());
    table.names = distinct_names(headings);
    convert_columns(table, dialect.separator);
    return table;
}

}  // namespace formsql
