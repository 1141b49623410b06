// The values of headers that carry credentials.
#pragma once

#include <string>
#include <string_view>

namespace formsql {

/// The value of an Authorization header in the Basic scheme (RFC 7617). Both parts are sent as UTF-8.
std::string basic_authorization(std::string_view user, std::string_view password);

/// Whether `text` has a line break or another ASCII control character, which no credential may have.
bool has_control_character(std::string_view text);

/// Whether `name` may be the name of a header (RFC 9110, section 5.1).
bool is_header_name(std::string_view name);

}  // namespace formsql
