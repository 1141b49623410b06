// ColumnSpec, which says how a column is read from a page and written into a form.
#pragma once

#include "web/formats/filter_template.hpp"
#include "wrappers/description/format.hpp"
#include "wrappers/description/spelling.hpp"

namespace formsql {

/// How a value is written into the field of one operator.
struct FieldSyntax {
    Escape escape;
    std::optional<FilterTemplate> filter = {};  ///< Nothing if the value is the whole field.
    Fields with = {};                           ///< Those of the FormField, as JSON is to have them.
};

struct ColumnSpec {
    std::string heading;
    /// The locator applies to the cell under `heading`, or to the whole row if there is no heading.
    Locator locator;
    std::vector<std::string> nulls;
    ColumnSpelling spelling;
    std::string separator;
    std::map<Operator, FieldSyntax> syntax;  ///< It has an entry for each operator in `op`.
    bool is_any_bare = false;                ///< In JSON, the wild card is written without quotes.
    bool is_iri = false;
    Value example;              ///< A value that is known to find rows, for `check`.
    std::vector<Value> listed;  ///< The values of a `set` or `list` domain, in the order given.
};

}  // namespace formsql
