#include "web/html/tag_scanner.hpp"

#include <algorithm>
#include <array>

#include "base/text/strings.hpp"

namespace formsql {
namespace {

constexpr std::array<std::string_view, 8> kRawText{"script", "style",  "textarea", "title",
                                                   "xmp",    "iframe", "noembed",  "noframes"};

bool ends_name(char c) {
    return is_space(c) || c == '/' || c == '>';
}

/// Takes one attribute off the front of `text`, which must not begin with white space, '/' or '>'.
std::pair<std::string_view, std::string_view> take_attribute(std::string_view& text) {
    const auto skip_spaces = [&] {
        while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
    };
    const auto take = [&](size_t size) {
        const std::string_view taken = text.substr(0, size);
        text.remove_prefix(taken.size());
        return taken;
    };
    size_t size = 1;
    while (size < text.size() && !ends_name(text[size]) && text[size] != '=') ++size;
    const std::string_view name = take(size);
    skip_spaces();
    if (!text.starts_with('=')) return {name, ""};
    take(1);
    skip_spaces();
    if (!text.starts_with('"') && !text.starts_with('\''))
        return {name, take(text.find_first_of(" \t\n\f\r>"))};
    const char quote = take(1).front();
    const std::string_view value = take(text.find(quote));
    take(1);
    return {name, value};
}

}  // namespace

std::optional<std::string_view> ScannedTag::attribute(std::string_view wanted) const {
    for (std::string_view rest = attributes; !rest.empty();) {
        if (ends_name(rest.front())) {
            rest.remove_prefix(1);
        } else if (const auto [key, value] = take_attribute(rest); equal_folded(key, wanted)) {
            return value;
        }
    }
    return std::nullopt;
}

void TagScanner::skip_past(std::string_view end) {
    const size_t found = html_.find(end, at_);
    at_ = found == std::string_view::npos ? html_.size() : found + end.size();
}

void TagScanner::skip_raw_text(std::string_view name) {
    do {
        skip_past("</");
    } while (at_ < html_.size() && !equal_folded(html_.substr(at_, name.size()), name));
    if (at_ < html_.size()) at_ -= 2;
}

void TagScanner::read_tag(ScannedTag& tag) {
    tag.name.clear();
    while (at_ < html_.size() && !ends_name(html_[at_])) tag.name += fold(html_[at_++]);
    std::string_view rest = html_.substr(at_);
    while (!rest.empty() && rest.front() != '>') {
        if (ends_name(rest.front())) {
            rest.remove_prefix(1);
        } else {
            take_attribute(rest);
        }
    }
    tag.attributes = html_.substr(at_, html_.size() - at_ - rest.size());
    at_ += tag.attributes.size();
    const bool is_raw = std::find(kRawText.begin(), kRawText.end(), tag.name) != kRawText.end();
    if (is_raw && !tag.is_end && !tag.attributes.ends_with('/')) skip_raw_text(tag.name);
}

bool TagScanner::next(ScannedTag& tag) {
    for (skip_past("<"); at_ + 1 < html_.size(); skip_past("<")) {
        tag.offset = at_ - 1;
        tag.is_end = html_[at_] == '/';
        if (is_letter(html_[tag.is_end ? at_ + 1 : at_])) {
            if (tag.is_end) ++at_;
            read_tag(tag);
            return true;
        }
        if (html_.substr(at_, 3) == "!--") skip_past("-->");
    }
    return false;
}

}  // namespace formsql
