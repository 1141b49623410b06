#include "mediator/attach/csv_table.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "capabilities/error.hpp"
#include "capabilities/text/strings.hpp"
#include "capabilities/text/units.hpp"
#include "wrappers/text/csv.hpp"

namespace formsql {
namespace {

using Cells = std::vector<std::string>;

constexpr size_t kRecordsSampled = 100;
constexpr size_t kMostExactDigits = 15;

struct Dialect {
    char separator = ',';
    size_t width = 1;    // of most records
    size_t records = 0;  // with that width
    size_t sampled = 0;
};

Dialect dialect_with(char separator, std::string_view text) {
    std::map<size_t, size_t> widths;
    Dialect dialect{separator};
    try {
        CsvReader reader(text, separator);
        for (Cells cells; dialect.sampled < kRecordsSampled && reader.next(cells); ++dialect.sampled) {
            if (++widths[cells.size()] > dialect.records ||
                (widths[cells.size()] == dialect.records && cells.size() > dialect.width)) {
                dialect.records = widths[dialect.width = cells.size()];
            }
        }
    } catch (const Error&) {
        // Reported when the file is read, if this separator wins.
    }
    return dialect;
}

Dialect find_dialect(std::string_view text) {
    Dialect best;
    for (const char separator : kCsvSeparators) {
        const Dialect own = dialect_with(separator, text);
        if (own.width > 1 && std::pair(own.records, own.width) > std::pair(best.records, best.width))
            best = own;
    }
    return best;
}

/// Skips blank lines and a title above the table: a line with one cell filled, where others have more.
Cells read_headings(CsvReader& reader, const Dialect& dialect) {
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
        if (!is_blank(cells) && !is_title && !is_comment) return cells;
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

/// Nothing for what would not read back the same, such as a postcode or a long card number.
std::optional<Value> plain_number(std::string_view cell, char decimal) {
    const std::string text = decimal == ',' && cell.find('.') == std::string_view::npos
                                 ? replace_all(trimmed(cell), ",", ".")
                                 : std::string(trimmed(cell));
    const std::string_view digits = std::string_view(text).substr(text.starts_with('-') ? 1 : 0);
    if (digits.empty() || !is_digit(digits.front()) ||
        (digits.size() > 1 && digits[0] == '0' && digits[1] != '.'))
        return std::nullopt;
    if (const std::optional<int64_t> integer = parse_integer(text)) return *integer;
    const bool is_code =
        digits.find('.') == std::string_view::npos &&
        (digits.size() > kMostExactDigits || digits.find_first_of("+-") == std::string_view::npos);
    const std::optional<double> real = is_code ? std::nullopt : parse_real(text);
    return real ? std::optional<Value>(*real) : std::nullopt;
}

Type convert_column(std::vector<Row>& rows, size_t column, char decimal) {
    std::vector<Value> numbers;
    Type type = Type::Text;
    for (const Row& row : rows) {
        const std::optional<Value> number =
            row[column].is_null() ? Value() : plain_number(row[column].text(), decimal);
        if (!number) return Type::Text;
        if (!number->is_null() && type != Type::Real) type = number->is_real() ? Type::Real : Type::Integer;
        numbers.push_back(*number);
    }
    for (size_t i = 0; i < rows.size(); ++i) rows[i][column] = std::move(numbers[i]);
    return type;
}

}  // namespace

CsvTable read_csv_table(std::string_view text) {
    const bool says_separator =
        text.size() > 5 && equal_folded(text.substr(0, 4), "sep=");  // as Excel writes it
    const Dialect dialect = says_separator ? dialect_with(text[4], text.substr(5)) : find_dialect(text);
    CsvReader reader(text.substr(says_separator ? 5 : 0), dialect.separator);
    Cells headings = read_headings(reader, dialect);
    CsvTable table;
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
        table.types.push_back(convert_column(table.rows, column, dialect.separator == ';' ? ',' : '.'));
    return table;
}

}  // namespace formsql
