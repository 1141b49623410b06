// JsonColumns, which reads the cells of a row from a place in a JSON document.
#pragma once

#include "wrappers/extract/json_paths.hpp"
#include "wrappers/extract/row_builder.hpp"

namespace formsql {

/// A column is one of the row's own if it reads the row or a part of it, and not a key or an ancestor. Only
/// those show that a value is a row.
class JsonColumns {
public:
    JsonColumns(const Description& description, RowBuilder& rows);

    /// Adds the row at the end of `trail`. Returns whether it has more than half of its own columns.
    bool read(const JsonTrail& trail);

    /// Whether `value` has one of a row's own columns, or there are none to have.
    bool are_in(const Json& value) const;

    /// Whether a number or a text can be a row.
    bool take_scalars() const { return takes_scalars_; }

    bool read_member(std::string_view name) const;

private:
    struct Cell {
        size_t column;
        const JsonPath* path;
        /// What was last found from an ancestor, and in which visit of it. Searching a large parent again for
        /// each of its rows would take quadratic time.
        JsonTrail::Found found = {};
        size_t visit = 0;
    };

    static const JsonTrail::Found& find(const JsonTrail& trail, Cell& cell);
    void set(size_t column, const JsonTrail::Found& found);
    bool may_be_all_null(const Json& row) const;

    const Schema& schema_;
    RowBuilder& rows_;
    std::vector<Cell> cells_;
    std::vector<const std::vector<std::string>*> own_;  // The steps of the row's own columns.
    bool takes_scalars_ = false;
};

}  // namespace formsql
