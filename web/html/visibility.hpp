// Visibility, which decides whether a browser hides an element. It knows HTML's own rules, inline styles, and
// the plain rules of the page's <style> elements. Where it cannot tell, the element is shown.
#pragma once

#include <map>
#include <set>
#include <string>

#include "web/html/element.hpp"

namespace formsql {

class Visibility {
public:
    void add_style_sheet(std::string_view css);

    /// Whether the element itself is hidden, whatever its ancestors are.
    bool hides(const Element& element) const;

private:
    /// What the style sheets say of one class or id.
    struct Rules {
        std::set<std::string, std::less<>> hidden_tags = {};  ///< The empty tag stands for any.
        bool may_show = false;
    };
    using RulesByName = std::map<std::string, Rules, std::less<>>;

    /// The rules for ".class" or "#id".
    Rules& rules_for(std::string_view selector);
    void add_rule(std::string_view selectors, std::string_view declarations, bool is_conditional);
    bool hides_by_name(const Element& element) const;

    // The common CSS frameworks define these two classes.
    RulesByName classes_{{"hidden", {.hidden_tags = {""}}}, {"d-none", {.hidden_tags = {""}}}};
    RulesByName ids_;
};

}  // namespace formsql
