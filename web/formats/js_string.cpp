#include "web/formats/js_string.hpp"

#include "base/error.hpp"
#include "web/formats/json.hpp"

namespace formsql {
namespace {

std::string as_json_character(char c) {
    const auto byte = static_cast<unsigned char>(c);
    return byte < ' ' || c == '"' || c == '\\' ? fmt::format("\\u{:04x}", byte) : std::string(1, c);
}

/// What stands in JSON for a backslash and `c`. Any digits of the escape follow as they are.
std::string as_json_escape(char c) {
    if (std::string_view("bfnrtu").find(c) != std::string_view::npos) return {'\\', c};
    if (c == 'x') return "\\u00";
    if (c == '\n') return "";
    if (c == '0') return as_json_character('\0');
    return as_json_character(c == 'v' ? '\v' : c);
}

}  // namespace

std::optional<std::string> take_js_string(std::string_view& rest) {
    if (rest.find_first_of("'\"") != 0) return std::nullopt;
    std::string json = "\"";
    size_t at = 1;
    for (; at < rest.size() && rest[at] != rest.front(); ++at)
        json += rest[at] == '\\' && at + 1 < rest.size() ? as_json_escape(rest[++at])
                                                         : as_json_character(rest[at]);
    if (at >= rest.size()) return std::nullopt;
    try {
        std::string value = JsonText(json + '"').root().text();
        rest.remove_prefix(at + 1);
        return value;
    } catch (const Error&) {
        return std::nullopt;
    }
}

}  // namespace formsql
