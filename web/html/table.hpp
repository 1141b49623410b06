#pragma once

#include <unordered_map>
#include <vector>

#include "web/html/element.hpp"

namespace formsql {

/// A <table> as a grid, by the HTML standard's table model: a cell fills every slot that it spans.
class Table {
public:
    struct TableRow {
        const Element* element;
        std::vector<const Element*> slots;  ///< null where no cell reaches
    };

    /// Throws a source Error for a grid far larger than its cells.
    explicit Table(const Element& table);

    const std::vector<TableRow>& rows() const { return rows_; }

    /// Nothing for a <tr> that is not a row of this table.
    std::optional<size_t> position_of(const Element& row) const;

    /// Null where no cell reaches.
    const Element* cell(size_t row, size_t column) const;

    /// The columns under `heading`, looking at the first `heading_rows` rows and ignoring letter case.
    /// "Arrives > Time" names a heading below another.
    std::vector<size_t> columns_under(std::string_view heading, size_t heading_rows) const;

private:
    void add_group(const Element& group, size_t max_slots);

    std::vector<TableRow> rows_;
    size_t slots_ = 0;
};

/// Whether a <tr> is in a <thead>, or has only <th> cells that do not say that they head their row.
bool is_heading_row(const Element& row);

/// For comparing headings: letter case, sort arrows and a closing colon do not count.
std::string heading_key(std::string_view text);

}  // namespace formsql
