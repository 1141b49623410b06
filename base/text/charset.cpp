#include "base/text/charset.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/text/charset_guess.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

using namespace std::string_view_literals;
using Mark = std::pair<std::string_view, std::string_view>;

// Byte-order marks. That of UTF-32LE begins with that of UTF-16LE, so it must come first.
constexpr std::array kMarks{
    Mark{"\xEF\xBB\xBF", kUtf8},  Mark{"\xFF\xFE\0\0"sv, "UTF-32LE"}, Mark{"\0\0\xFE\xFF"sv, "UTF-32BE"},
    Mark{"\xFF\xFE", "UTF-16LE"}, Mark{"\xFE\xFF", "UTF-16BE"},
};

std::optional<std::string> charset_parameter(std::string_view type) {
    const size_t word = folded(type).find("charset");
    if (word == std::string::npos) return std::nullopt;
    const std::string_view rest = trimmed(type.substr(word + "charset"sv.size()));
    const size_t start = rest.find_first_not_of("=\"' \t");
    if (!rest.starts_with('=') || start == std::string_view::npos) return std::nullopt;
    return charset_for(rest.substr(start, rest.find_first_of("\"'; \t", start) - start));
}

DecodedText decode_as(std::string bytes, const std::string& charset, std::string doubt = {}) {
    ConvertedText converted = to_utf8(std::move(bytes), charset);
    DecodedText decoded{std::move(converted.text), charset, std::move(doubt)};
    if (!converted.first_stray) return decoded;
    const std::string_view before = std::string_view(decoded.text).substr(0, *converted.first_stray);
    decoded.stray_line = 1 + static_cast<size_t>(std::count(before.begin(), before.end(), '\n'));
    decoded.doubt = fmt::format("bytes that are not {} are replaced by U+FFFD", charset);
    return decoded;
}

}  // namespace

std::optional<std::string> charset_in_content_type(std::string_view content_type) {
    std::optional<std::string> last;
    for (const std::string_view type : split(content_type, ',')) {
        if (std::optional<std::string> charset = charset_parameter(type)) last = std::move(charset);
    }
    return last;
}

DecodedText decode_text(std::string bytes, const std::optional<std::string>& declared,
                        const std::optional<std::string>& chosen) {
    for (const auto& [mark, marked] : kMarks) {
        if (!bytes.starts_with(mark)) continue;
        bytes.erase(0, mark.size());
        return decode_as(std::move(bytes), std::string(marked));
    }
    if (chosen) return decode_as(std::move(bytes), *chosen);
    std::string doubt;
    if (declared) {
        // Text in another charset is hardly ever valid UTF-8 by chance.
        if (!declared->starts_with("UTF") && !is_ascii(bytes) && is_utf8(bytes))
            doubt = fmt::format("the text is read as {}, as declared, but looks like UTF-8", *declared);
        return decode_as(std::move(bytes), *declared, std::move(doubt));
    }
    const CharsetGuess guess = guess_charset(bytes);
    if (!guess.is_safe) doubt = fmt::format("no charset is declared, and {} is a guess", guess.charset);
    return decode_as(std::move(bytes), guess.charset, std::move(doubt));
}

}  // namespace formsql
