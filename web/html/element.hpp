// Element, one element of a parsed HtmlPage. The page owns everything that an element points to. It keeps its
// elements in one array in document order, so an element's descendants directly follow it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "base/text/strings.hpp"

namespace formsql {

struct Attribute {
    std::string_view name;
    std::string_view value;
};

struct Element {
    std::string_view tag;  ///< The tag name in lower case; empty for the document itself.
    std::span<const Attribute> attributes;
    std::string_view raw_text;  ///< The text of all descendants, without scripts and styles.
    const Element* parent = nullptr;
    const Element* previous = nullptr;  ///< The previous sibling.
    const Element* next = nullptr;      ///< The next sibling.
    const Element* last_child = nullptr;
    uint32_t descendant_count = 0;
    uint32_t position = 1;          ///< The position among its siblings, from 1.
    uint32_t position_of_type = 1;  ///< The position among the siblings with the same tag.
    uint32_t offset = 0;            ///< The offset of the start tag in the page's source.

    std::span<const Element> descendants() const { return {this + 1, descendant_count}; }
    const Element* first_child() const { return descendant_count > 0 ? this + 1 : nullptr; }
    bool contains(const Element& other) const { return &other > this && &other <= this + descendant_count; }

    std::string text() const { return squeezed(raw_text); }

    std::optional<std::string_view> attribute(std::string_view name) const;
    std::string_view attribute_or_empty(std::string_view name) const { return attribute(name).value_or(""); }
    bool has(std::string_view name) const { return attribute(name).has_value(); }
    bool has_class(std::string_view name) const;

    /// The nearest ancestor with this tag; null if there is none.
    const Element* above(std::string_view wanted) const;
    /// The first descendant with this tag; null if there is none.
    const Element* below(std::string_view wanted) const;
};

}  // namespace formsql
