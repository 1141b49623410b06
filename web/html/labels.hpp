// Finds a value by its label on a page that shows one record, in a table of two columns or a <dl>.
#pragma once

#include <vector>

#include "web/html/element.hpp"

namespace formsql {

/// The cells below `scope` that `label` names, ignoring letter case and a closing colon. A cell follows its
/// label, or else stands under it in a table that has a row of headings.
std::vector<const Element*> cells_labelled(const Element& scope, std::string_view label);

}  // namespace formsql
