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

/// An element of an HtmlPage, which owns all that it points to. A page keeps its elements in one array
/// in document order, so the descendants of each follow it.
struct Element {
    std::string_view tag;  ///< in lower case; empty for the document itself
    std::span<const Attribute> attributes;
    std::string_view raw_text;  ///< of all descendants, without scripts and styles
    const Element* parent = nullptr;
    const Element* previous = nullptr;  ///< these two are siblings
    const Element* next = nullptr;
    const Element* last_child = nullptr;
    uint32_t descendant_count = 0;
    uint32_t position = 1;  ///< among its siblings, and among those with its tag
    uint32_t position_of_type = 1;
    uint32_t offset = 0;  ///< of its start tag in the source

    std::span<const Element> descendants() const { return {this + 1, descendant_count}; }
    const Element* first_child() const { return descendant_count > 0 ? this + 1 : nullptr; }
    bool contains(const Element& other) const { return &other > this && &other <= this + descendant_count; }

    std::string text() const { return squeezed(raw_text); }

    std::optional<std::string_view> attribute(std::string_view name) const;
    std::string_view attribute_or_empty(std::string_view name) const { return attribute(name).value_or(""); }
    bool has(std::string_view name) const { return attribute(name).has_value(); }
    bool has_class(std::string_view name) const;

    /// The nearest ancestor, and the first descendant, with this tag; null if there is none.
    const Element* above(std::string_view wanted) const;
    const Element* below(std::string_view wanted) const;
};

}  // namespace formsql
