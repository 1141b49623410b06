// The text of an element as a person reads it: without hidden parts, and with digits kept apart where only
// their position or style separates them.

#include <algorithm>
#include <vector>

#include "base/text/regex.hpp"
#include "base/text/unicode.hpp"
#include "web/html/element.hpp"

namespace formsql {
namespace {

/// Where the text of an element that is set off stands in that of an ancestor.
struct SetOffPart {
    std::string_view tag;
    size_t start;
    size_t end;
};

/// Copies the raw text of an element piece by piece, so that parts can be skipped.
class TextCopier {
public:
    explicit TextCopier(const Element& element) : at_(element.raw_text.data()) {}

    size_t copy_to_start(const Element& part) { return copy_to(part.raw_text.data()); }
    size_t copy_to_end(const Element& part) { return copy_to(part.raw_text.data() + part.raw_text.size()); }

    void skip(const Element& part) {
        copy_to_start(part);
        at_ += part.raw_text.size();
    }

    std::string_view text() const { return text_; }

private:
    size_t copy_to(const char* end) {
        text_.append(std::exchange(at_, end), end);
        return text_.size();
    }

    const char* at_;
    std::string text_;
};

std::string with_digits(std::string_view text, std::u32string_view digits) {
    std::string changed;
    for (const char c : text) {
        if (is_digit(c)) {
            append_character(changed, digits[static_cast<size_t>(c - '0')]);
        } else {
            changed += c;
        }
    }
    return changed;
}

/// A raised or lowered number that touches a digit is written with raised or lowered digits. A number that is
/// struck out is set on a line of its own if another stands beside it.
std::string kept_apart(std::string_view text, const SetOffPart& part) {
    const std::string_view own = text.substr(part.start, part.end - part.start);
    const bool is_shifted = part.tag == "sup" || part.tag == "sub";
    const std::string_view before =
        is_shifted ? text.substr(0, part.start) : trimmed(text.substr(0, part.start));
    const std::string_view after = is_shifted ? text.substr(part.end) : trimmed(text.substr(part.end));
    if (own.empty()) return "";
    const bool follows_digit = !before.empty() && is_digit(before.back()) && is_digit(own.front());
    const bool precedes_digit = !after.empty() && is_digit(after.front()) && is_digit(own.back());
    if (!follows_digit && !precedes_digit) return std::string(own);
    if (is_shifted) return with_digits(own, part.tag == "sup" ? U"⁰¹²³⁴⁵⁶⁷⁸⁹" : U"₀₁₂₃₄₅₆₇₈₉");
    return std::string(follows_digit ? 1 : 0, kLineBreak)
        .append(own)
        .append(precedes_digit ? 1 : 0, kLineBreak);
}

/// Whether an element is a footnote mark, which a style sheet most likely raises.
bool is_note_mark(const Element& element) {
    static const Regex note_class(
        R"((?i)footnote|noteref|(?:^|\s)(?:fn|ref|reference|note|sup|super|superscript)(?:\s|$))");
    static const Regex raised(R"((?i)vertical-align\s*:\s*super)");
    constexpr size_t kLongestMark = 3;
    if (element.raw_text.empty() || element.raw_text.size() > kLongestMark ||
        !is_digit(element.raw_text.front()) || element.attributes.empty() ||
        !has_word("a span small", element.tag))
        return false;
    return element.attribute_or_empty("href").starts_with('#') ||
           element.attribute("role") == "doc-noteref" ||
           note_class.find(element.attribute_or_empty("class")) ||
           raised.find(element.attribute_or_empty("style"));
}

}  // namespace

bool Element::is_set_off() const {
    using namespace std::string_view_literals;
    return tag == "sup"sv || tag == "sub"sv || tag == "del"sv || tag == "s"sv || tag == "strike"sv ||
           is_note_mark(*this);
}

std::string Element::lines(std::span<const Element* const> left_out) const {
    if (has_plain_text && left_out.empty()) return std::string(raw_text);
    TextCopier copier(*this);
    std::vector<SetOffPart> parts;
    const Element* open = nullptr;
    for (const Element* inner = this + 1; inner <= this + descendant_count; ++inner) {
        if (open != nullptr && !open->contains(*inner))
            parts.back().end = copier.copy_to_end(*std::exchange(open, nullptr));
        if (inner->is_hidden || std::binary_search(left_out.begin(), left_out.end(), inner)) {
            copier.skip(*inner);
            inner += inner->descendant_count;
        } else if (open == nullptr && inner->is_set_off()) {
            open = inner;
            parts.push_back({is_note_mark(*inner) ? "sup" : inner->tag, copier.copy_to_start(*inner), 0});
        }
    }
    if (open != nullptr) parts.back().end = copier.copy_to_end(*open);
    copier.copy_to_end(*this);
    std::string text;
    size_t at = 0;
    for (const SetOffPart& part : parts) {
        text.append(copier.text().substr(at, part.start - at)).append(kept_apart(copier.text(), part));
        at = part.end;
    }
    return text.append(copier.text().substr(at));
}

}  // namespace formsql
