#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace formsql {

constexpr std::string_view kCsvSeparators = ",;\t|";

/// Reads RFC 4180 records one at a time, with any line ending. Blank lines are skipped.
class CsvReader {
public:
    CsvReader(std::string_view text, char separator) : text_(text), separator_(separator) {}

    /// False at the end. Throws a usage Error, with the line, for a quote that is never closed.
    bool next(std::vector<std::string>& cells);

    /// Where the last record began, from 1.
    size_t line() const { return record_line_; }

private:
    bool at_line_end() const { return text_[at_] == '\n' || text_[at_] == '\r'; }
    void skip_line_end();
    void read_cell(std::string& cell);
    void read_quoted(std::string& cell);

    std::string_view text_;
    char separator_;
    size_t at_ = 0;
    size_t line_ = 1;
    size_t record_line_ = 0;
};

bool is_blank(const std::vector<std::string>& cells);

}  // namespace formsql
