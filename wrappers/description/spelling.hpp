// ColumnSpelling, the way in which a site writes the values of one column, and TypeSpelling, which converts
// the values of one type from the text on a site's pages, and to the text for its form fields.
#pragma once

#include <map>

#include "capabilities/forms/cdv.hpp"
#include "web/formats/date_format.hpp"

namespace formsql {

struct ColumnSpelling {
    DateFormat dates;
    char decimal = '.';
    std::map<Value, std::string> codes;
};

struct TypeSpelling {
    /// Reads a cell that is not empty. Returns nothing if the cell is not a value of the type. It may move
    /// from `text`, but only when it succeeds.
    std::optional<Value> (*read)(std::string& text, const ColumnSpelling& spec, char decimal);
    /// The text to send in the form field for an operator.
    std::string (*write)(const Value& value, Operator op, const ColumnSpelling& spec);
    /// The key of a description's column that adjusts the spelling, if there is one.
    std::string_view key = {};

    bool takes_format() const { return key == "format"; }
};

const TypeSpelling& type_spelling(Type type);

/// A value as a form takes it.
struct SpelledValue {
    std::string text;
    bool is_bare = false;  ///< In JSON, it is written without quotes.
    bool is_code = false;  ///< The text is from the description's `codes`.
};

/// What to send for a value in the field of `op`: its code if it has one, and otherwise its usual spelling.
SpelledValue spell(Type type, const ColumnSpelling& spelling, Operator op, const Value& value);

/// Whether a date can be sent for this operator, so that the site's answer covers all of that day.
bool can_send_date(std::string_view iso, Operator op, const DateFormat& dates);

}  // namespace formsql
