// Percent-encoding, as used in URLs.
#pragma once

#include <string>
#include <string_view>

namespace formsql {

/// The escape for one byte, such as "%2F".
std::string percent_escape(char byte);

/// Escapes all but the unreserved characters, so that the result is safe in any part of a URL.
std::string percent_encoded(std::string_view bytes);
std::string percent_decoded(std::string_view text);

}  // namespace formsql
