// Escaping of text for HTML and XML.
#pragma once

#include <string>
#include <string_view>

namespace formsql {

/// Escapes `text` so that it is safe both as content and as a quoted attribute.
inline std::string escape_markup(std::string_view text) {
    std::string escaped;
    for (const char c : text) {
        switch (c) {
            case '&': escaped += "&amp;"; break;
            case '<': escaped += "&lt;"; break;
            case '>': escaped += "&gt;"; break;
            case '"': escaped += "&quot;"; break;
            case '\'': escaped += "&#39;"; break;
            default: escaped += c;
        }
    }
    return escaped;
}

}  // namespace formsql
