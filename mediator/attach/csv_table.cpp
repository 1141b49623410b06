#include "mediator/attach/csv_table.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/error.hpp"
#include "base/text/csv.hpp"
#include "base/text/strings.hpp"
#include "base/text/units.hpp"
#include "web/formats/numbers.hpp"

namespace formsql {
namespace {

using Cells = std::vector<std::string>;

constexpr size_t kRecordsSampled = 100;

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
        const bool has_numbers_below = std::any_of(
            next.begin(), next.end(), [](const std::string& cell) { return parse_real(cell).has_value(); });
        if (!is_blank(cells) && (!is_title || has_numbers_below) && !is_comment) return cells;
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

/// The number in a cell, or NULL for a marker such as "n/a". Returns nothing for text that would not read
/// back the same, such as a postcode, a telephone number or a long card number.
std::optional<Value> number_in(const std::string& cell, char decimal) {
    if (has_word("na n/a nan null", folded(cell))) return Value();
    const std::string_view digits = std::string_view(cell).substr(cell.starts_with('-') ? 1 : 0);
    const bool has_leading_zero = digits.size() > 1 && digits[0] == '0' && digits[1] != decimal;
    if (digits.empty() || !is_digit(digits.front()) || has_leading_zero ||
        digits.find(' ') != std::string_view::npos)
        return std::nullopt;
    const bool is_whole = digits.find_first_of(std::string{decimal, '+', '-'}) == std::string_view::npos;
    if (is_whole && has_letter(digits)) return std::nullopt;
    return read_number(cell, is_whole ? Type::Integer : Type::Real, decimal);
}

/// Converts a column to numbers if all of its cells can be read with the same decimal mark. Returns the
/// column's type.
Type convert_column(CsvTable& table, size_t column, bool prefers_comma) {
    const auto has_comma = [&](const Row& row) {
        return row[column].to_text().find(',') != std::string::npos;
    };
    const bool comma_first = prefers_comma && std::any_of(table.rows.begin(), table.rows.end(), has_comma);
    std::vector<std::string> others;
    for (const char decimal : {comma_first ? ',' : '.', comma_first ? '.' : ','}) {
        std::vector<Value> numbers;
        others.clear();
        for (const Row& row : table.rows) {
            const std::optional<Value> number =
                row[column].is_null() ? Value() : number_in(row[column].text(), decimal);
            if (!number) others.push_back(row[column].text());
            numbers.push_back(number.value_or(Value()));
        }
        const auto count = static_cast<size_t>(
            std::count_if(numbers.begin(), numbers.end(), std::mem_fn(&Value::is_number)));
        if (others.empty() && count > 0) {
            for (size_t i = 0; i < numbers.size(); ++i) table.rows[i][column] = numbers[i];
            return std::any_of(numbers.begin(), numbers.end(), std::mem_fn(&Value::is_real)) ? Type::Real
                                                                                             : Type::Integer;
        }
        if (!others.empty() && count > 2 * others.size() && !others.front().starts_with('0')) {
            table.warnings.push_back(fmt::format("{} is read as text, since '{}' is no number",
                                                 table.names[column], abridged(others.front())));
            break;
        }
    }
    return Type::Text;
}

}  // namespace

CsvTable read_csv_table(std::string_view text) {
    // Excel may name the separator in a first line such as "sep=;".
    const bool says_separator = text.size() > 5 && equal_folded(text.substr(0, 4), "sep=");
    const Dialect dialect = says_separator ? dialect_with(text[4], text.substr(5)) : find_dialect(text);
    CsvReader reader(text.substr(says_separator ? 5 : 0), dialect.separator);
    CsvTable table;
    Cells headings = read_headings(reader, dialect, table.warnings);
    size_t used = 0;
    for (Cells cells; reader.next(cells);) {
        while (!cells.empty() && trimmed(cells.back()).empty()) cells.pop_back();
        if (cells.size() > headings.size())
            throw usage_error("line {} has {} cells under {} headings", reader.line(), cells.size(),
                              headings.size());
        if (cells.empty()) continue;
        used = std::max(used, cells.size());
        Row& row = table.rows.emplace_back(headings.size());
        for (size_t i = 0; i < cells.size(); ++i)
            row[i] = trimmed(cells[i]).empty() ? Value() : Value(std::string(trimmed(cells[i])));
    }
    while (headings.size() > used && trimmed(headings.back()).empty()) headings.pop_back();
    for (Row& row : table.rows) row.resize(headings.size());
    table.names = distinct_names(headings);
    for (size_t column = 0; column < headings.size(); ++column)
        table.types.push_back(convert_column(table, column, dialect.separator == ';'));
    return table;
}

}  // namespace formsql
