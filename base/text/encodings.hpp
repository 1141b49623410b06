// The charsets of the WHATWG Encoding Standard, under its names, and their conversion to and from UTF-8. ICU
// does the work, and any other charset that it knows can be used too.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace formsql {

constexpr std::string_view kUtf8 = "UTF-8";

/// The charset that a browser uses for `label`; nothing if it is unknown.
std::optional<std::string> charset_for(std::string_view label);

struct ConvertedText {
    std::string text;
    /// Where `text` has its first U+FFFD, if any bytes were replaced by one.
    std::optional<size_t> first_stray = {};
};

/// Converts from a charset that charset_for() has returned. Bytes that it does not allow become U+FFFD.
ConvertedText to_utf8(std::string bytes, const std::string& charset);

/// Converts UTF-8 to `charset` as a browser does for a form: a character that the charset lacks becomes
/// "&#number;".
std::string encode_text(std::string_view utf8, const std::string& charset);

bool is_utf8(std::string_view bytes);
bool is_ascii(std::string_view bytes);

}  // namespace formsql
