// Turns the bytes of a page or a file into UTF-8: finds their charset, converts them, and says what is
// doubtful about the result.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/text/encodings.hpp"

namespace formsql {

/// The charset named by a Content-Type, if it is known. Of several types joined by commas, the last counts.
std::optional<std::string> charset_in_content_type(std::string_view content_type);

struct DecodedText {
    std::string text;  ///< Valid UTF-8, with no byte-order mark.
    std::string charset;
    /// Why the characters outside ASCII may be wrong, as a clause for a warning; empty if there is no doubt.
    std::string doubt = {};
    size_t stray_line = 0;  ///< The first line with a byte that was replaced by U+FFFD; 0 if there is none.
};

/// Converts `bytes` to UTF-8. The charset comes from the byte-order mark, else it is the one that the user
/// has `chosen`, else the one that is `declared`, else it is guessed from the bytes.
DecodedText decode_text(std::string bytes, const std::optional<std::string>& declared = std::nullopt,
                        const std::optional<std::string>& chosen = std::nullopt);

}  // namespace formsql
