#include "base/text/strings.hpp"

#include <algorithm>

namespace formsql {
namespace {

/// The length in bytes of the white space character that starts `text`; 0 if there is none.
size_t space_length(std::string_view text) {
    if (is_space(text.front())) return 1;
    if (static_cast<unsigned char>(text.front()) < 0xC2) return 0;
    for (const std::string_view space : {"\u00A0", "\u202F", "\u2007", "\u2009"}) {
        if (text.starts_with(space)) return space.size();
    }
    return 0;
}

}  // namespace

std::string folded(std::string_view text) {
    std::string result(text);
    for (char& c : result) c = fold(c);
    return result;
}

bool equal_folded(std::string_view a, std::string_view b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                      [](char x, char y) { return fold(x) == fold(y); });
}

bool has_letter(std::string_view text) {
    return std::any_of(text.begin(), text.end(), is_letter);
}

bool has_word(std::string_view list, std::string_view word) {
    if (word.empty()) return false;
    for (size_t at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
        const size_t end = at + word.size();
        if ((at == 0 || is_space(list[at - 1])) && (end == list.size() || is_space(list[end]))) return true;
    }
    return false;
}

std::string_view trimmed(std::string_view text) {
    while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
    return text;
}

std::string squeezed(std::string_view text) {
    std::string result;
    result.reserve(text.size());
    bool gap = false;
    while (!text.empty()) {
        if (const size_t length = space_length(text)) {
            gap = !result.empty();
            text.remove_prefix(length);
            continue;
        }
        if (gap) result += ' ';
        gap = false;
        result += text.front();
        text.remove_prefix(1);
    }
    return result;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
        parts.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    parts.push_back(text);
    return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
    std::string result;
    for (size_t i = 0; i < parts.size(); ++i) {
        if (i > 0) result += separator;
        result += parts[i];
    }
    return result;
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
    std::string result;
    for (size_t at = text.find(from); !from.empty() && at != std::string_view::npos; at = text.find(from)) {
        result.append(text.substr(0, at)).append(to);
        text.remove_prefix(at + from.size());
    }
    return result.append(text);
}

std::string enclosed(std::string_view text, char mark) {
    std::string result(1, mark);
    for (const char c : text) result.append(c == mark ? 2 : 1, c);
    return result += mark;
}

std::string abridged(std::string_view text, size_t limit) {
    if (text.size() <= limit) return std::string(text);
    while (limit > 0 && (static_cast<unsigned char>(text[limit]) & 0xC0U) == 0x80) --limit;
    return std::string(text.substr(0, limit)).append("...");
}

std::string counted(size_t count, std::string_view noun) {
    return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

}  // namespace formsql
