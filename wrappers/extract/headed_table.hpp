// HeadedTable, an HTML table whose columns a description finds by their headings. It tells data rows from the
// other rows of a table, and warns where the layout leaves that in doubt.
#pragma once

#include "web/html/table.hpp"
#include "wrappers/extract/row_builder.hpp"

namespace formsql {

class HeadedTable {
public:
    /// The headings stand above `first_row`, or in it. Throws a source Error that names one that is missing.
    HeadedTable(const Element& element, const Element& first_row, const Description& description,
                RowBuilder& rows);

    /// The position of a data row in the table. Returns nothing for a caption, and for a row of headings,
    /// which then applies to the rows after it.
    std::optional<size_t> position_of(const Element& row);

    /// The cell of a data row for a column of the description; null if there is none.
    const Element* cell(size_t row, size_t column) const;

private:
    std::optional<Error> find_columns();
    bool takes_headings_from(size_t row);
    std::string headings() const;
    bool repeats_headings(size_t row) const;
    bool is_caption(size_t row) const;
    bool is_partial_caption(size_t row) const;
    bool share_a_heading(size_t a, size_t b) const;
    void check_line_above_the_data() const;

    Table table_;
    const Description& description_;
    RowBuilder& rows_;
    size_t heading_rows_;
    std::vector<size_t> columns_;
};

}  // namespace formsql
