#pragma once

#include "wrappers/description/description.hpp"

namespace formsql {

/// Turns the texts of a page into typed rows. A cell that is not set is NULL.
class RowBuilder {
public:
    explicit RowBuilder(const Description& description) : description_(description) {}

    void begin_row() { rows_.emplace_back(description_.schema.size()); }

    /// Applies the column's pattern, null texts and type. Throws a source Error if the text does not fit.
    void set_text(size_t column, std::string text);

    /// For a number that the format itself marks as one, so that `decimal` does not apply.
    void set_number(size_t column, const Value& number);

    /// Throws a source Error for a NULL in a column that promises none.
    std::vector<Row> finish() &&;

private:
    void set(size_t column, std::string text, char decimal);

    const Description& description_;
    std::vector<Row> rows_;
};

}  // namespace formsql
