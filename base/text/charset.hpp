// Detection of character sets, and conversion to and from UTF-8. Charsets go by ICU's names. Labels from
// pages and headers are read as the WHATWG Encoding Standard says.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace formsql {

constexpr std::string_view kUtf8 = "UTF-8";

/// The charset that a browser uses for `label`; nothing if it is unknown.
std::optional<std::string> charset_for(std::string_view label);

/// The charset named by a Content-Type, if it is known.
std::optional<std::string> charset_in_content_type(std::string_view content_type);

struct DecodedText {
    std::string text;  ///< Valid UTF-8, with no byte-order mark.
    std::string charset;
};

/// Converts `bytes` to UTF-8. The charset comes from the byte-order mark, else from `declared`, else it is
/// guessed from the bytes.
DecodedText decode_text(std::string bytes, const std::optional<std::string>& declared = std::nullopt);

/// Converts UTF-8 to `charset` as a browser does for a form: a character that the charset lacks becomes
/// "&#number;".
std::string encode_text(std::string_view utf8, const std::string& charset);

bool is_utf8(std::string_view bytes);

}  // namespace formsql
