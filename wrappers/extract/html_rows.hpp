// Finds the rows of an HTML page, and reads their cells.
#pragma once

#include "web/html/element.hpp"
#include "wrappers/extract/row_builder.hpp"

namespace formsql {

void read_html_rows(const Element& document, const Description& description, RowBuilder& rows);

}  // namespace formsql
