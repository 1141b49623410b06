#include "web/html/element.hpp"

namespace formsql {

std::optional<std::string_view> Element::attribute(std::string_view name) const {
    for (const Attribute& candidate : attributes) {
        if (equal_folded(candidate.name, name)) return candidate.value;
    }
    return std::nullopt;
}

bool Element::has_class(std::string_view name) const {
    return has_word(attribute_or_empty("class"), name);
}

const Element* Element::above(std::string_view wanted) const {
    const Element* element = parent;
    while (element != nullptr && element->tag != wanted) element = element->parent;
    return element;
}

const Element* Element::below(std::string_view wanted) const {
    for (const Element& element : descendants()) {
        if (element.tag == wanted) return &element;
    }
    return nullptr;
}

}  // namespace formsql
