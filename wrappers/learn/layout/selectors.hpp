#pragma once

#include "web/html/element.hpp"

// Writes selectors for elements, of the kind that are likely to hold on other pages of the same site.

namespace formsql {

/// Its classes, except those that tell of a state or a position, such as "odd" and "row2".
std::vector<std::string> lasting_classes(const Element& element);

/// Its tag with its id, its name or its first lasting class.
std::string own_selector(const Element& element);

/// One that finds it, and nothing else, in `scope`.
std::string unique_selector(const Element& element, const Element& scope);

std::string css_string(std::string_view text);

}  // namespace formsql
