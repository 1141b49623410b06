// The "did you mean" hint in messages about an unknown name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace formsql {

/// The end of a message about an unknown `name`: "; did you mean 'x'?" if one of `known` is close, else a
/// list of them. It is empty if `known` is.
std::string suggestion(std::string_view name, const std::vector<std::string>& known);

}  // namespace formsql
