#include "mediator/attach/column_types.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/text/regex.hpp"
#include "base/text/strings.hpp"
#include "web/formats/numbers.hpp"

namespace formsql {
namespace {

bool is_missing_number(const std::string& cell) {
    return has_word("na n/a #n/a nan null \\n", folded(cell)) && cell.find(' ') == std::string::npos;
}

/// Whether digits are a code, which would not read back the same from a number: a postcode, a telephone
/// number, or an id such as 2310009E13.
bool is_code(const std::string& cell) {
    static const Regex code(R"((?:[-+\x{2212}]?0\d.*)|\+\d{7,}|\d{4,}[eE]\d+|\d+[eE]\d{3,}|.* .*)");
    return cell.find_first_of("+ eE0") != std::string::npos && code.matches_whole(cell);
}

std::optional<Value> number_in(const std::string& cell, char decimal) {
    if (is_code(cell)) return std::nullopt;
    const bool is_whole = cell.find_first_of(std::string{decimal, 'e', 'E'}) == std::string::npos;
    return read_number(cell, is_whole ? Type::Integer : Type::Real, decimal);
}

/// The cells of a column, read with one decimal mark.
struct Reading {
    std::vector<Value> values;
    size_t numbers = 0;
    std::vector<const std::string*> others;  // These are the cells that are no numbers.

    bool fits() const { return others.empty() && numbers > 0; }
};

Reading read_with(char decimal, const std::vector<Row>& rows, size_t column) {
    Reading reading;
    for (const Row& row : rows) {
        Value& value = reading.values.emplace_back();
        if (row[column].is_null() || is_missing_number(row[column].text())) continue;
        if (std::optional<Value> number = number_in(row[column].text(), decimal)) {
            value = std::move(*number);
            ++reading.numbers;
        } else {
            reading.others.push_back(&row[column].text());
        }
    }
    if (!reading.fits()) reading.values = std::vector<Value>();
    return reading;
}

bool all_cells(bool (*is_of_kind)(std::string_view), const std::vector<Row>& rows, size_t column) {
    return std::all_of(rows.begin(), rows.end(), [&](const Row& row) {
        return row[column].is_null() || is_missing_number(row[column].text()) ||
               is_of_kind(row[column].text());
    });
}

/// A column, read with each of the two decimal marks.
class ColumnReadings {
public:
    ColumnReadings(const std::vector<Row>& rows, size_t column) : point_(read_with('.', rows, column)) {
        // With a decimal comma, 192.168.100.200 would be a number.
        comma_ = all_cells(is_ip_address, rows, column) ? point_ : read_with(',', rows, column);
    }

    /// The decimal mark, if the column's cells allow just one.
    std::optional<char> only_mark() const {
        if (point_.fits() == comma_.fits()) return std::nullopt;
        return point_.fits() ? '.' : ',';
    }

    /// The first row that has another number with each mark, as 1.500 has, if both marks fit the column.
    std::optional<size_t> ambiguous_row() const {
        if (!point_.fits() || !comma_.fits() || point_.values == comma_.values) return std::nullopt;
        return std::mismatch(point_.values.begin(), point_.values.end(), comma_.values.begin()).first -
               point_.values.begin();
    }

    const Reading& with(char decimal) const { return decimal == '.' ? point_ : comma_; }
    const Reading& best() const { return comma_.numbers > point_.numbers ? comma_ : point_; }

private:
    Reading point_;
    Reading comma_;
};

/// Whether a cell is a number with a currency, a percent sign, spaces, brackets or a minus at its end.
bool looks_like_amount(std::string_view cell) {
    static const Regex amount(R"([-+\x{2212}(]?\p{Sc}?\p{Zs}?-?\d[\d.,'\p{Zs}]*[%\p{Sc}]?[)-]?)");
    return amount.matches_whole(cell);
}

bool looks_like_date(std::string_view cell) {
    static const Regex date(R"((\d\d?[./-]\d\d?[./-]\d{4}|\d\d?/\d\d?/\d\d|\d{4}[./]\d\d?[./]\d\d?|)"
                            R"(\d\d?[ -]\pL{3,9}[ -]\d{2,4}|\pL{3,9} \d\d?, \d{4})( .*)?)");
    return date.matches_whole(cell);
}

/// Warns of a text column that its author would probably compare as numbers or dates.
void warn_of_text(CsvTable& table, size_t column, const Reading& reading) {
    static const Regex plainly_a_code(R"(0\d.*|\+[\d ]{7,})");
    if (reading.others.empty() || all_cells(is_ip_address, table.rows, column)) return;
    const std::string example = abridged(*reading.others.front());
    if (all_cells(looks_like_date, table.rows, column)) {
        table.warnings.push_back(
            fmt::format("{} is read as text, so '{}' does not compare as a date; write dates as YYYY-MM-DD",
                        table.names[column], example));
    } else if (!plainly_a_code.matches_whole(example) && (reading.numbers >= reading.others.size() ||
                                                          all_cells(looks_like_amount, table.rows, column))) {
        table.warnings.push_back(
            fmt::format("{} is read as text, since '{}' is no plain number", table.names[column], example));
    }
}

/// The decimal mark for a column that fits both. The other columns decide, or else the separator does.
char likely_mark(CsvTable& table, size_t column, const ColumnReadings& readings, const std::set<char>& marks,
                 char separator) {
    const std::optional<size_t> row = readings.ambiguous_row();
    if (!row) return '.';
    if (marks.size() == 1) return *marks.begin();
    const std::string& cell = table.rows[*row][column].text();
    const char mark = separator == ';' && cell.find(',') != std::string::npos ? ',' : '.';
    if (separator != ',' || !marks.empty()) {
        table.warnings.push_back(
            fmt::format("in {}, '{}' is read as {}, though the decimal mark may be the other one",
                        table.names[column], cell, readings.with(mark).values[*row].to_text()));
    }
    return mark;
}

}  // namespace

void convert_columns(CsvTable& table, char separator) {
    std::vector<ColumnReadings> columns;
    std::set<char> marks;
    for (size_t column = 0; column < table.names.size(); ++column) {
        if (const std::optional<char> mark = columns.emplace_back(table.rows, column).only_mark())
            marks.insert(*mark);
    }
    table.types.assign(columns.size(), Type::Text);
    for (size_t column = 0; column < columns.size(); ++column) {
        const ColumnReadings& readings = columns[column];
        const Reading& reading = readings.with(
            readings.only_mark().value_or(likely_mark(table, column, readings, marks, separator)));
        if (!reading.fits()) {
            warn_of_text(table, column, readings.best());
            continue;
        }
        const bool is_real =
            std::any_of(reading.values.begin(), reading.values.end(), std::mem_fn(&Value::is_real));
        table.types[column] = is_real ? Type::Real : Type::Integer;
        for (size_t row = 0; row < table.rows.size(); ++row) table.rows[row][column] = reading.values[row];
    }
}

}  // namespace formsql
