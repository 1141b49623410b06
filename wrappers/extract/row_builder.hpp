// RowBuilder, which turns the texts of a page's cells into typed rows. A cell that is not set is NULL.
#pragma once

#include "wrappers/extract/page.hpp"

namespace formsql {

class RowBuilder {
public:
    explicit RowBuilder(const Description& description);

    void begin_row();

    /// Begins an item, which holds the rows up to the next one. `text` is needed only if there is paging.
    void begin_item(std::string_view text);
    /// Forgets the items, so that each row counts as one.
    void drop_items() { items_.clear(); }
    void note_missing_rows(MissingRows missing) { missing_rows_ = std::move(missing); }

    /// Notes where a column's groups meet the edges of the page. Its first rows may then be NULL for now.
    void note_group_edges(GroupEdges edges) { groups_.push_back(std::move(edges)); }
    /// Removes the current row, which was read only for its values.
    Row take_back_row();
    size_t row_count() const { return rows_.size(); }

    /// Notes members that stand among the rows and are about them, as a last line with a cursor is.
    void add_to_envelope(std::vector<EnvelopeMember> members);
    const std::vector<EnvelopeMember>& envelope() const { return envelope_; }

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

    /// Like finish(), but puts the rows into `page`, with all that was noted about them.
    void finish(Page& page) &&;

private:
    /// The part of a cell that is its value, after the pattern; nothing if it stands for NULL.
    std::optional<std::string> value_text(size_t column, std::string text);
    void set_plain_lines(size_t column, std::string_view lines, char line_break);
    std::vector<std::string> cursors_of_items();
    void set(size_t column, std::string text, char decimal);

    const Description& description_;
    std::vector<Row> rows_;
    std::optional<size_t> cursor_column_;
    std::vector<std::string> cursors_;  // The text of that column in each row.
    std::vector<Item> items_;
    std::optional<MissingRows> missing_rows_;
    std::vector<GroupEdges> groups_;
    std::vector<EnvelopeMember> envelope_;
    std::vector<std::string> warnings_;
    std::string character_doubt_;
    size_t rows_without_columns_ = 0;
};

}  // namespace formsql
