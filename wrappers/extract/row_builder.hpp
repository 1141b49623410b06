// RowBuilder, which turns the texts of a page's cells into typed rows. A cell that is not set is NULL.
#pragma once

#include "wrappers/description/description.hpp"

namespace formsql {

class RowBuilder {
public:
    explicit RowBuilder(const Description& description) : description_(description) {}

    void begin_row() { rows_.emplace_back(description_.schema.size()); }

    /// Applies the column's pattern, null texts and type. Throws a source Error if the text does not fit.
    void set_text(size_t column, std::string text);

    /// Like set_text(), for a text whose white space is to be collapsed. A number cannot run over a
    /// `line_break`, though spaces may group its digits.
    void set_lines(size_t column, std::string_view lines, char line_break);

    /// Sets a cell to a value that the format itself marks as a number, so the column's `decimal` does not
    /// apply.
    void set_number(size_t column, const Value& number);

    /// Notes a doubt about how the page was read, which the user is told.
    void warn(std::string message);
    const std::vector<std::string>& warnings() const { return warnings_; }

    /// Takes a DecodedText's doubt, which becomes a warning if a cell has a character outside ASCII.
    void doubt_characters(std::string doubt) { character_doubt_ = std::move(doubt); }

    /// Notes that no column's locator matched in the current row.
    void note_row_without_columns() { ++rows_without_columns_; }

    /// Whether there are rows, and no column's locator matched in any.
    bool found_no_column() const { return !rows_.empty() && rows_without_columns_ == rows_.size(); }

    /// Drops the rows so far, with the warnings about them.
    void clear();

    /// Returns the rows. Throws a source Error if found_no_column(), and for a NULL in a column that is not
    /// nullable.
    std::vector<Row> finish() &&;

private:
    /// The part of a cell that is its value, after the pattern; nothing if it stands for NULL.
    std::optional<std::string> value_text(size_t column, std::string text);
    void set(size_t column, std::string text, char decimal);

    const Description& description_;
    std::vector<Row> rows_;
    std::vector<std::string> warnings_;
    std::string character_doubt_;
    size_t rows_without_columns_ = 0;
};

}  // namespace formsql
