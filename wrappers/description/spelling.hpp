// ColumnSpelling, the way in which a site writes the values of one column, and TypeSpelling, which converts
// the values of one type from the text on a site's pages, and to the text for its form fields.
#pragma once

#include <map>

#include "capabilities/forms/cdv.hpp"
#include "web/formats/time_spelling.hpp"

namespace formsql {

struct ColumnSpelling {
    TimeSpelling times;
    char decimal = '.';       ///< The decimal mark on the page.
    char sent_decimal = '.';  ///< The decimal mark in the form.
    std::map<Value, std::string> codes;
    /// Whether the codes of a boolean are numbers or booleans, which JSON gets as such.
    bool has_bare_codes = false;
    std::map<std::string, bool> words;  ///< What a page shows for a boolean, in lower case, if `format` says.
    std::string doubt;  ///< If it is set, each statement that searches the source warns of it.
};

/// A value as a form takes it.
struct SpelledValue {
    std::string text;
    bool is_bare = false;  ///< In JSON, it is written without quotes.
    bool is_code = false;  ///< The text is from the description's `codes`.
};

struct TypeSpelling {
    /// Reads a cell that is not empty. Returns nothing if the cell is not a value of the type. It may move
    /// from `text`, but only when it succeeds.
    std::optional<Value> (*read)(std::string& text, const ColumnSpelling& spec, char decimal);
    /// What to send in the form field for an operator.
    SpelledValue (*write)(const Value& value, Operator op, const ColumnSpelling& spec);
    /// The key of a description's column that adjusts the spelling, if there is one.
    std::string_view key = {};
};

const TypeSpelling& type_spelling(Type type);

/// What to send for a value in the field of `op`: its code if it has one, and otherwise its usual spelling.
SpelledValue spell(Type type, const ColumnSpelling& spelling, Operator op, const Value& value);

/// Reads a value that a person gives for a column, whatever the site's spelling: a number with a point, an
/// ISO date, an RFC 3339 time (in UTC unless it says otherwise), or a word for a boolean.
std::optional<Value> parse_value(std::string_view text, Type type);

}  // namespace formsql
