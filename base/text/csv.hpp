// CsvReader, which reads RFC 4180 records one at a time from a text that must outlive it. It accepts any line
// ending, and skips blank lines.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace formsql {

constexpr std::string_view kCsvSeparators = ",;\t|";

class CsvReader {
public:
    CsvReader(std::string_view text, char separator) : text_(text), separator_(separator) {}

    /// Reads the next record into `cells`, and returns false at the end of the text. Throws a usage Error,
    /// with the line, for a quote that is never closed.
    bool next(std::vector<std::string>& cells);

    /// The line on which the last record began, counted from 1.
    size_t line() const { return record_line_; }

    /// Whether an empty line stands directly above the last record.
    bool follows_empty_line() const { return follows_empty_line_; }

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
    bool follows_empty_line_ = false;
};

/// The number of cells up to the last one that is not blank.
size_t filled_width(const std::vector<std::string>& cells);

inline bool is_blank(const std::vector<std::string>& cells) {
    return filled_width(cells) == 0;
}

}  // namespace formsql
