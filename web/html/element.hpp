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

/// Stands in a text wherever a browser begins a new line. It counts as white space.
constexpr char kLineBreak = '\v';

struct Attribute {
    std::string_view name;
    std::string_view value;
};

struct Element {
    std::string_view tag;  ///< The tag name in lower case; empty for the document itself.
    std::span<const Attribute> attributes;
    std::string_view
        raw_text;  ///< The text of all descendants, even hidden ones, without scripts and styles.
    const Element* parent = nullptr;
    const Element* previous = nullptr;  ///< The previous sibling.
    const Element* next = nullptr;      ///< The next sibling.
    const Element* last_child = nullptr;
    uint32_t descendant_count = 0;
    uint32_t position = 1;          ///< The position among its siblings, from 1.
    uint32_t position_of_type = 1;  ///< The position among the siblings with the same tag.
    uint32_t offset = 0;            ///< The offset of the start tag in the page's source.
    bool is_hidden = false;         ///< Whether the element itself is hidden, whatever its ancestors are.
    bool has_plain_text = true;     ///< Whether no descendant is hidden or set off.

    std::span<const Element> descendants() const { return {this + 1, descendant_count}; }
    const Element* first_child() const { return descendant_count > 0 ? this + 1 : nullptr; }
    bool contains(const Element& other) const { return &other > this && &other <= this + descendant_count; }

    /// The text that a person reads, on one line. Hidden descendants are left out, but a hidden element has a
    /// text of its own. A footnote mark or an exponent stays apart from the digits before it, as in "250⁹".
    std::string text() const { return has_plain_text ? squeezed(raw_text) : squeezed(lines()); }

    /// Like text(), but with its white space and line breaks, and without the descendants in `left_out`,
    /// which are in document order.
    std::string lines(std::span<const Element* const> left_out = {}) const;

    /// Whether the element's text is raised, lowered or struck out.
    bool is_set_off() const;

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
