// Writes CSS selectors for elements, choosing those that are likely to work on other pages of the same site.
#pragma once

#include "web/html/element.hpp"

namespace formsql {

/// The element's classes, except those that indicate a state or a position, such as "odd" and "row2".
std::vector<std::string> stable_classes(const Element& element);

/// A selector made of the element's tag and its id, its name or its first stable class. It may match other
/// elements too.
std::string simple_selector(const Element& element);

/// A selector that matches the element, and nothing else, in `scope`.
std::string unique_selector(const Element& element, const Element& scope);

std::string css_string(std::string_view text);

}  // namespace formsql
