// Reads the key `detail` of the columns, and the `[detail.LINK]` tables that say more about those pages.
#pragma once

#include "wrappers/description/description.hpp"

namespace formsql {

/// The format of the page on which a `[[column]]` is found, given that of the search's results.
const Format& format_of_column(const Setting& file, const Setting& column, const Format& listed);

/// Reads where the detail pages are. The columns and the request must have been read.
void read_details(const Setting& file, Environment& environment, Description& description);

/// Describes the pages of each DetailSpec as a source. The rest of `description` must be final.
void describe_detail_pages(const Setting& file, Description& description);

}  // namespace formsql
