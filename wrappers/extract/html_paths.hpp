// The compiled form of a `select` in HTML, and the text of what it finds.
#pragma once

#include "web/html/selector.hpp"
#include "wrappers/description/format.hpp"

namespace formsql {

struct CssPath final : Path {
    explicit CssPath(const std::string& select) : selector(select) {}
    Selector selector;
};

inline const Selector& selector_of(const Path& path) {
    return static_cast<const CssPath&>(path).selector;
}

/// The elements below `scope` that the locator matches, or `scope` itself if it has no path.
std::vector<const Element*> elements_at(const Locator& locator, const Element& scope);

/// The value of the attribute, or the element's text if none is named.
std::optional<std::string> text_of(const Element& element, const std::string& attribute);

/// The lines of an element's text, without the parts that the locator leaves out.
std::string lines_of(const Element& element, const Locator& locator);

}  // namespace formsql
