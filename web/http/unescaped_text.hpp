// UnescapedText, a text with its escapes decoded, which remembers where each byte came from. A site may echo
// a value escaped for a URL, for JSON or for HTML, and more than once; this finds it in any such spelling.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace formsql {

class UnescapedText {
public:
    /// Starts with `original` as it is.
    explicit UnescapedText(std::string_view original);

    /// Decodes one more level of escapes. Returns false if there were none.
    bool unescape();

    const std::string& text() const { return text_; }

    /// The offset in the original of the byte at `position` of text(), which may be its end.
    size_t origin(size_t position) const { return origins_[position]; }

private:
    std::string text_;
    std::vector<size_t> origins_;
};

}  // namespace formsql
