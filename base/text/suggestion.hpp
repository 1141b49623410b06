#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace formsql {

/// The end of a message about an unknown `name`: "; did you mean 'x'?" where one of `known` is close,
/// else a list of them. Empty if nothing is known.
std::string suggestion(std::string_view name, const std::vector<std::string>& known);

}  // namespace formsql
