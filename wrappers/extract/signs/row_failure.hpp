// Tells an error page from the answer where that answer is one row, so that no list shows which it is.
#pragma once

#include "wrappers/description/description.hpp"

namespace formsql {

/// The site's message, if what stands in the place of the only row reports a failure. `row` is what was read
/// from it, and null if nothing was.
std::optional<std::string> failure_in_row(const Description& description, const Document& document,
                                          const Row* row);

}  // namespace formsql
