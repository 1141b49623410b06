#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace formsql {

struct ScannedTag {
    std::string name;  ///< in lower case
    std::string_view attributes;
    bool is_end = false;
    size_t offset = 0;

    /// With no character references decoded.
    std::optional<std::string_view> attribute(std::string_view wanted) const;
};

/// Finds the tags of a page in linear time and builds no tree: for what must be known before parsing.
/// It skips comments, and the text of scripts and the like.
class TagScanner {
public:
    explicit TagScanner(std::string_view html, size_t from = 0) : html_(html), at_(from) {}

    /// False at the end.
    bool next(ScannedTag& tag);

private:
    void skip_past(std::string_view end);
    void skip_raw_text(std::string_view name);
    void read_tag(ScannedTag& tag);

    std::string_view html_;
    size_t at_;
};

}  // namespace formsql
