#include "web/http/unescaped_text.hpp"

#include <array>
#include <charconv>
#include <numeric>
#include <optional>

namespace formsql {
namespace {

struct Escape {
    char byte;
    size_t size;
};

struct NamedEscape {
    std::string_view spelling;
    char byte;
};

constexpr auto kNamedEscapes = std::to_array<NamedEscape>({{"\\/", '/'},
                                                           {"\\\\", '\\'},
                                                           {"\\\"", '"'},
                                                           {"&amp;", '&'},
                                                           {"&lt;", '<'},
                                                           {"&gt;", '>'},
                                                           {"&quot;", '"'}});

/// An escape that is `before`, then two or three digits of a byte, then `after`.
struct NumericEscape {
    std::string_view before;
    size_t digits;
    int base;
    std::string_view after;
};

constexpr auto kNumericEscapes = std::to_array<NumericEscape>(
    {{"%", 2, 16, ""}, {"\\u00", 2, 16, ""}, {"&#x", 2, 16, ";"}, {"&#", 2, 10, ";"}, {"&#", 3, 10, ";"}});

std::optional<Escape> escape_at(std::string_view text) {
    for (const auto& [spelling, byte] : kNamedEscapes) {
        if (text.starts_with(spelling)) return Escape{byte, spelling.size()};
    }
    for (const auto& [before, digits, base, after] : kNumericEscapes) {
        const size_t end = before.size() + digits;
        if (!text.starts_with(before) || text.size() < end || !text.substr(end).starts_with(after)) continue;
        unsigned char byte = 0;
        const auto read = std::from_chars(text.data() + before.size(), text.data() + end, byte, base);
        if (read.ec == std::errc() && read.ptr == text.data() + end)
            return Escape{static_cast<char>(byte), end + after.size()};
    }
    return std::nullopt;
}

}  // namespace

UnescapedText::UnescapedText(std::string_view original) : text_(original), origins_(original.size() + 1) {
    std::iota(origins_.begin(), origins_.end(), size_t{0});
}

bool UnescapedText::unescape() {
    size_t kept = 0;
    for (size_t at = 0; at < text_.size(); ++kept) {
        const Escape escape = escape_at(std::string_view(text_).substr(at)).value_or(Escape{text_[at], 1});
        text_[kept] = escape.byte;
        origins_[kept] = origins_[at];
        at += escape.size;
    }
    if (kept == text_.size()) return false;
    origins_[kept] = origins_.back();
    origins_.resize(kept + 1);
    text_.resize(kept);
    return true;
}

}  // namespace formsql
