#pragma once

#include <optional>
#include <string>
#include <string_view>

// Charsets go by ICU's names. Labels from pages and headers are read as the Encoding Standard says.

namespace formsql {

constexpr std::string_view kUtf8 = "UTF-8";

/// The charset that a browser uses for `label`; nothing if it is unknown.
std::optional<std::string> charset_for(std::string_view label);

/// The charset named by a Content-Type, if it is known.
std::optional<std::string> charset_in_content_type(std::string_view content_type);

struct DecodedText {
    std::string text;  ///< valid UTF-8, with no byte-order mark
    std::string charset;
};

/// Decodes by the byte-order mark, else by `declared`, else by what the bytes look like.
DecodedText decode_text(std::string bytes, const std::optional<std::string>& declared = std::nullopt);

/// As a browser does for a form: a character that the charset lacks becomes "&#number;".
std::string encode_text(std::string_view utf8, const std::string& charset);

bool is_utf8(std::string_view bytes);

}  // namespace formsql
