#pragma once

#include <string>
#include <string_view>

namespace formsql {

/// "%2F".
std::string percent_escape(char byte);

/// Safe in any part of a URL.
std::string percent_encoded(std::string_view bytes);
std::string percent_decoded(std::string_view text);

}  // namespace formsql
