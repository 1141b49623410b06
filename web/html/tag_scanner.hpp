// TagScanner, which finds the tags of an HTML page in linear time without building a tree, for what must be
// known before parsing. It skips comments and the content of raw-text elements such as <script>.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace formsql {

struct ScannedTag {
    std::string name;  ///< The tag name in lower case.
    std::string_view attributes;
    bool is_end = false;
    size_t offset = 0;

    /// The value of an attribute, with its character references left undecoded.
    std::optional<std::string_view> attribute(std::string_view wanted) const;
};

class TagScanner {
public:
    explicit TagScanner(std::string_view html, size_t from = 0) : html_(html), at_(from) {}

    /// Reads the next tag into `tag`. Returns false at the end of the page.
    bool next(ScannedTag& tag);

private:
    void skip_past(std::string_view end);
    void skip_raw_text(std::string_view name);
    void read_tag(ScannedTag& tag);

    std::string_view html_;
    size_t at_;
};

}  // namespace formsql
