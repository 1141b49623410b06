// Table, an HTML <table> laid out as a grid by the HTML standard's table model, in which a cell fills every
// slot that it spans. A hidden cell has a slot only where that keeps the other cells under their headings. It
// also finds columns by their headings.
#pragma once

#include <unordered_map>
#include <vector>

#include "web/html/element.hpp"

namespace formsql {

class Table {
public:
    struct TableRow {
        const Element* element;
        std::vector<const Element*> slots;  ///< The cell in each column; null where there is none.
    };

    /// Throws a source Error if spans make the grid far larger than the number of cells.
    explicit Table(const Element& table);

    const std::vector<TableRow>& rows() const { return rows_; }

    /// The index of a <tr> in rows(); nothing if it is not a row of this table.
    std::optional<size_t> position_of(const Element& row) const;

    /// The cell that covers a slot; null if there is none.
    const Element* cell(size_t row, size_t column) const;

    /// The columns under `heading`, looking at the first `heading_rows` rows and ignoring letter case.
    /// "Arrives > Time" names a heading below another.
    std::vector<size_t> columns_under(std::string_view heading, size_t heading_rows) const;

private:
    void add_group(const Element& group, size_t max_slots);
    void add_cells(size_t y, size_t max_slots);
    bool fits_with_hidden_cells(size_t y) const;

    std::vector<TableRow> rows_;
    size_t slots_ = 0;
    std::optional<size_t> model_row_;  // This is the first row with several cells, which sets the columns.
};

/// Whether a <tr> is in a <thead>, or has only <th> cells, none of them with scope="row".
bool is_heading_row(const Element& row);

/// Whether a <tr> has a single cell, which spans several columns.
bool is_one_wide_cell(const Element& row);

/// Whether a <tr> stands in the body of a table that has a <thead> above it.
bool is_below_thead(const Element& row);

/// Normalises a heading for comparison, so that letter case, sort arrows and a closing colon are ignored.
std::string heading_key(std::string_view text);

}  // namespace formsql
