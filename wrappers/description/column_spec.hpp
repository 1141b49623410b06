// ColumnSpec, which says how a column is read from a page and written into a form.
#pragma once

#include "wrappers/description/format.hpp"
#include "wrappers/description/spelling.hpp"

namespace formsql {

struct ColumnSpec {
    std::string heading;
    /// The locator applies to the cell under `heading`, or to the whole row if there is no heading.
    Locator locator;
    std::vector<std::string> nulls;
    ColumnSpelling spelling;
    std::string separator;
    bool is_regex = false;
    bool is_iri = false;
    Value example;              ///< A value that is known to find rows, for `check`.
    std::vector<Value> listed;  ///< The values of a `set` or `list` domain, in the order given.
};

}  // namespace formsql
