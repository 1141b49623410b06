#include "wrappers/extract/html_paths.hpp"

namespace formsql {

std::vector<const Element*> elements_at(const Locator& locator, const Element& scope) {
    return locator.path ? selector_of(*locator.path).all(scope) : std::vector{&scope};
}

std::optional<std::string> text_of(const Element& element, const std::string& attribute) {
    if (attribute.empty())
        return element.tag == "input" ? squeezed(element.attribute_or_empty("value")) : element.text();
    std::optional<std::string_view> value = element.attribute(attribute);
    // A heading selects the whole cell, but the attribute probably belongs to a link or an image in it.
    for (const Element& inner :
         element.tag == "td" || element.tag == "th" ? element.descendants() : std::span<const Element>()) {
        if (!value) value = inner.attribute(attribute);
    }
    return value ? std::optional(squeezed(*value)) : std::nullopt;
}

std::string lines_of(const Element& element, const Locator& locator) {
    return locator.without ? element.lines(selector_of(*locator.without).all(element)) : element.lines();
}

}  // namespace formsql
