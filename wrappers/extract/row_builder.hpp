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

    /// Sets a cell to a value that the format itself marks as a number, so the column's `decimal` does not
    /// apply.
    void set_number(size_t column, const Value& number);

    /// Notes a doubt about how the page was read, which the user is told.
    void warn(std::string message) { warnings_.push_back(std::move(message)); }
    const std::vector<std::string>& warnings() const { return warnings_; }

    /// Returns the rows. Throws a source Error for a NULL in a column that is not nullable.
    std::vector<Row> finish() &&;

private:
    void set(size_t column, std::string text, char decimal);

    const Description& description_;
    std::vector<Row> rows_;
    std::vector<std::string> warnings_;
};

}  // namespace formsql
