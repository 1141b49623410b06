// The version number of formsql, as set in CMakeLists.txt.
#pragma once

#include <string_view>

namespace formsql {

std::string_view version();

}  // namespace formsql
