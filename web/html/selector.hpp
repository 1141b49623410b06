// Selector, a parsed CSS selector. Like querySelector, it finds descendants of a scope element. A selector
// that begins with a combinator, such as "> td" or "+ dd", is relative to the scope itself.
#pragma once

#include "web/html/css/syntax.hpp"
#include "web/html/element.hpp"

namespace formsql {

class Selector {
public:
    /// Throws a usage Error if `text` is not a valid selector.
    explicit Selector(std::string_view text);

    /// All matching elements, in document order.
    std::vector<const Element*> all(const Element& scope) const;

    /// The first matching element; null if there is none.
    const Element* first(const Element& scope) const;

private:
    css::Chains chains_;
};

}  // namespace formsql
