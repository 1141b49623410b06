// The value that an <input> submits when nobody has touched it.
#pragma once

#include <string>

#include "web/html/element.hpp"

namespace formsql {

/// The value of an <input>, after the HTML standard's value sanitization algorithm for its `type`.
std::string input_value(const Element& input, const std::string& type);

}  // namespace formsql
