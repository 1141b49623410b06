// TypeSpelling, which converts the values of one column type from the text on a site's pages, and to the text
// for its form fields.
#pragma once

#include "wrappers/description/description.hpp"

namespace formsql {

struct TypeSpelling {
    /// Reads a cell that is not empty. Returns nothing if the cell is not a value of the type. It may move
    /// from `text`, but only when it succeeds.
    std::optional<Value> (*read)(std::string& text, const ColumnSpec& spec, char decimal);
    /// The text to send in the form field for an operator.
    std::string (*write)(const Value& value, Operator op, const ColumnSpec& spec);
    /// The key of a description's column that adjusts the spelling, if there is one.
    std::string_view key = {};

    bool takes_format() const { return key == "format"; }
};

const TypeSpelling& type_spelling(Type type);

/// Whether a date can be sent for this operator, so that the site's answer covers all of that day.
bool can_send_date(std::string_view iso, Operator op, const DateFormat& dates);

}  // namespace formsql
