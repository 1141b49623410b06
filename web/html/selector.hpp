#pragma once

#include "web/html/css/syntax.hpp"
#include "web/html/element.hpp"

namespace formsql {

/// A CSS selector. As with querySelector, it finds descendants of a scope; one that begins with a
/// combinator, such as "> td" or "+ dd", starts from the scope itself.
class Selector {
public:
    /// Throws a usage Error.
    explicit Selector(std::string_view text);

    /// In document order.
    std::vector<const Element*> all(const Element& scope) const;

    /// Null if there is none.
    const Element* first(const Element& scope) const;

private:
    css::Chains chains_;
};

}  // namespace formsql
