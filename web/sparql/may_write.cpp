// The lexer stops at the first thing that it does not know. This scanner accepts any text, and finds only
// where each token ends.

#include "web/sparql/may_write.hpp"

#include <algorithm>
#include <charconv>

#include "base/text/strings.hpp"
#include "base/text/unicode.hpp"

namespace formsql::sparql {
namespace {

constexpr std::string_view kWritingWords = "insert delete clear drop load create copy move add modify";

/// This prefix calls Virtuoso's stored procedures.
constexpr std::string_view kProcedures = "sql:";

/// Decodes the \u and \U escapes, as some stores do before they look for tokens.
std::string with_escapes_decoded(std::string_view text) {
    std::string decoded;
    while (!text.empty()) {
        const size_t digits = text.starts_with("\\U") ? 8 : 4;
        const std::string_view hex = text.substr(std::min<size_t>(2, text.size()), digits);
        uint32_t code = 0;
        const bool is_escape = (text.starts_with("\\u") || text.starts_with("\\U")) && hex.size() == digits &&
                               std::from_chars(hex.begin(), hex.end(), code, 16).ptr == hex.end();
        // No other character than ASCII ends a token or is part of a keyword.
        if (is_escape) append_character(decoded, code < 0x80 ? code : kReplacement);
        if (!is_escape) decoded += text.front();
        text.remove_prefix(is_escape ? 2 + digits : 1);
    }
    return decoded;
}

/// The size of the string that `text` starts with. One that does not end takes the rest of the text.
size_t size_of_string(std::string_view text) {
    const bool is_long = text.starts_with(std::string(3, text.front()));
    const std::string_view mark = text.substr(0, is_long ? 3 : 1);
    size_t end = mark.size();
    while (end < text.size() && !text.substr(end).starts_with(mark)) end += text[end] == '\\' ? 2U : 1U;
    return std::min(end + mark.size(), text.size());
}

/// The size of the word, variable or prefixed name that `text` starts with; 1 for a symbol.
size_t size_of_name(std::string_view text) {
    size_t end = std::string_view("?$@").find(text.front()) != std::string_view::npos ? 1 : 0;
    for (bool is_local = false; end < text.size(); ++end) {
        const char c = text[end];
        is_local = is_local || c == ':';
        if (is_local && c == '\\') {
            ++end;
        } else if (!is_letter(c) && !is_digit(c) && c != '_' && static_cast<unsigned char>(c) < 0x80 &&
                   !(is_local && std::string_view(":-.%").find(c) != std::string_view::npos)) {
            break;
        }
    }
    return std::clamp<size_t>(end, 1, text.size());
}

size_t size_of_token(std::string_view text) {
    if (text.front() == '"' || text.front() == '\'') return size_of_string(text);
    if (text.front() == '#') return std::min(text.find_first_of("\r\n"), text.size());
    if (text.front() != '<') return size_of_name(text);
    const size_t end = text.find_first_of("<>\"{}|^` \t\r\n", 1);
    return end != std::string_view::npos && text[end] == '>' ? end + 1 : 1;
}

bool has_writing_token(std::string_view text) {
    while (!text.empty()) {
        const std::string token = folded(text.substr(0, size_of_token(text)));
        if (std::string_view(token).substr(token.starts_with('<') ? 1 : 0).starts_with(kProcedures) ||
            (is_letter(token.front()) && has_word(kWritingWords, token)))
            return true;
        text.remove_prefix(token.size());
    }
    return false;
}

}  // namespace

bool may_write(std::string_view text) {
    return has_writing_token(text) || has_writing_token(with_escapes_decoded(text));
}

}  // namespace formsql::sparql
