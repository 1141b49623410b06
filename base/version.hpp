#pragma once

#include <string_view>

namespace formsql {

std::string_view version();

}  // namespace formsql
