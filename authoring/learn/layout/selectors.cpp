#include "authoring/learn/layout/selectors.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "web/html/selector.hpp"

namespace formsql {
namespace {

bool is_stable_name(std::string_view name) {
    const bool is_plain = std::all_of(
        name.begin(), name.end(), [](char c) { return is_letter(c) || is_digit(c) || c == '-' || c == '_'; });
    return is_plain && !name.empty() && is_letter(name.front()) && !is_digit(name.back()) &&
           std::count_if(name.begin(), name.end(), is_digit) < 3 &&
           !has_word("odd even first last active selected current alt light dark", folded(name));
}

std::string tag_selector(const Element& element) {
    return std::all_of(element.tag.begin(), element.tag.end(),
                       [](char c) { return is_letter(c) || is_digit(c) || c == '-'; })
               ? std::string(element.tag)
               : "*";
}

}  // namespace

std::vector<std::string> stable_classes(const Element& element) {
    std::vector<std::string> classes;
    const std::string all = squeezed(element.attribute_or_empty("class"));
    for (const std::string_view name : split(all, ' ')) {
        if (is_stable_name(name)) classes.emplace_back(name);
    }
    return classes;
}

std::string css_string(std::string_view text) {
    return "'" + replace_all(replace_all(text, "\\", "\\\\"), "'", "\\'") + "'";
}

std::string simple_selector(const Element& element) {
    const std::string tag = tag_selector(element);
    if (is_stable_name(element.attribute_or_empty("id")))
        return tag + "#" + std::string(element.attribute_or_empty("id"));
    if (element.tag == "form" && element.has("name"))
        return "form[name=" + css_string(element.attribute_or_empty("name")) + "]";
    const std::vector<std::string> classes = stable_classes(element);
    return classes.empty() ? tag : tag + "." + classes.front();
}

std::string unique_selector(const Element& element, const Element& scope) {
    const auto is_unique = [&](const std::string& selector) {
        return Selector(selector).all(scope) == std::vector{&element};
    };
    std::string simple = simple_selector(element);
    if (is_unique(simple)) return simple;
    const std::vector<std::string> classes = stable_classes(element);
    if (std::string all = tag_selector(element) + "." + join(classes, ".");
        classes.size() > 1 && is_unique(all))
        return all;
    const bool has_parent = element.parent != &scope && !element.parent->tag.empty();
    const std::string within = has_parent ? unique_selector(*element.parent, scope) + " > " : "> ";
    return is_unique(within + simple)
               ? within + simple
               : fmt::format("{}{}:nth-of-type({})", within, tag_selector(element), element.position_of_type);
}

}  // namespace formsql
