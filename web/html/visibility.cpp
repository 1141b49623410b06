#include "web/html/visibility.hpp"

#include <algorithm>

#include "base/text/regex.hpp"

namespace formsql {
namespace {

std::string without_comments(std::string_view css) {
    std::string kept;
    for (size_t open = css.find("/*"); open != std::string_view::npos; open = css.find("/*")) {
        kept += css.substr(0, open);
        const size_t close = css.find("*/", open + 2);
        css.remove_prefix(close == std::string_view::npos ? css.size() : close + 2);
    }
    return kept += css;
}

/// Whether CSS declarations hide an element; nothing if they say nothing about it.
std::optional<bool> declares_hidden(std::string_view declarations) {
    std::optional<bool> undisplayed;
    bool invisible = false;
    for (const std::string_view declaration : split(declarations, ';')) {
        const size_t colon = declaration.find(':');
        if (colon == std::string_view::npos) continue;
        const std::string_view name = trimmed(declaration.substr(0, colon));
        const std::string_view rest = declaration.substr(colon + 1);
        const std::string_view value = trimmed(rest.substr(0, rest.find('!')));
        if (equal_folded(name, "display") && !value.empty()) undisplayed = equal_folded(value, "none");
        if (equal_folded(name, "visibility")) invisible = has_word("hidden collapse", folded(value));
    }
    return invisible ? true : undisplayed;
}

/// Whether a class may show an element on a wide screen, as "md:block" and "d-lg-inline" do.
bool is_responsive(std::string_view name) {
    return name.find(':') != std::string_view::npos || name.starts_with("visible-") ||
           (name.starts_with("d-") && !name.ends_with("-none"));
}

bool is_never_shown(const Element& element) {
    using namespace std::string_view_literals;
    const std::string_view tag = element.tag;
    if (tag == "title"sv || tag == "desc"sv) return element.above("svg") != nullptr;
    if (tag == "dialog"sv) return !element.has("open");
    return tag == "datalist"sv || tag == "iframe"sv || tag == "noembed"sv || tag == "noframes"sv;
}

}  // namespace

void Visibility::add_style_sheet(std::string_view css) {
    const std::string text = without_comments(css);
    std::string_view prelude;
    int depth = 0;
    for (size_t start = 0, brace = text.find_first_of("{}"); brace != std::string::npos;
         start = brace + 1, brace = text.find_first_of("{}", start)) {
        const std::string_view before = std::string_view(text).substr(start, brace - start);
        if (text[brace] == '{') {
            prelude = before.substr(before.rfind(';') + 1);
            ++depth;
        } else {
            add_rule(std::exchange(prelude, {}), before, depth > 1);
            depth = std::max(0, depth - 1);
        }
    }
}

Visibility::Rules& Visibility::rules_for(std::string_view selector) {
    return (selector.starts_with('#') ? ids_ : classes_)[std::string(selector.substr(1))];
}

void Visibility::add_rule(std::string_view selectors, std::string_view declarations, bool is_conditional) {
    static const Regex plain(R"(\w*\.[\w-]+|#[\w-]+)");
    const std::optional<bool> hidden = declares_hidden(declarations);
    if (hidden == true) {
        if (is_conditional || selectors.find('(') != std::string_view::npos) return;
        for (const std::string_view selector : split(selectors, ',')) {
            const std::string_view name = trimmed(selector);
            const size_t mark = name.find_first_of(".#");
            if (plain.matches_whole(name))
                rules_for(name.substr(mark)).hidden_tags.insert(folded(name.substr(0, mark)));
        }
    } else if (hidden || declarations.find("visible") != std::string_view::npos) {
        for (size_t at = selectors.find_first_of(".#"); at != std::string_view::npos;
             at = selectors.find_first_of(".#", at + 1))
            rules_for(selectors.substr(at, selectors.find_first_of(".#:[,>+~) \t\r\n", at + 1) - at))
                .may_show = true;
    }
}

bool Visibility::hides_by_name(const Element& element) const {
    bool hidden = false;
    bool shown = false;
    const auto look_up = [&](const RulesByName& all, std::string_view name) {
        const auto found = all.find(name);
        if (found == all.end()) return;
        const Rules& rules = found->second;
        hidden = hidden || rules.hidden_tags.contains("") || rules.hidden_tags.contains(element.tag);
        shown = shown || rules.may_show;
    };
    if (!ids_.empty()) look_up(ids_, element.attribute_or_empty("id"));
    for (std::string_view rest = trimmed(element.attribute_or_empty("class")); !rest.empty();) {
        const std::string_view name(rest.begin(), std::find_if(rest.begin(), rest.end(), is_space));
        if (is_responsive(name)) return false;
        look_up(classes_, name);
        rest = trimmed(rest.substr(name.size()));
    }
    return hidden && !shown;
}

bool Visibility::hides(const Element& element) const {
    if (is_never_shown(element)) return true;
    // A page that hides all of itself does so only until its scripts have run.
    if (element.attributes.empty() || element.tag == "body" || element.tag == "html") return false;
    if (const std::optional<std::string_view> style = element.attribute("style")) {
        if (const std::optional<bool> hidden = declares_hidden(*style)) return *hidden;
    }
    // The user can open a part that is hidden "until-found", as with <details>.
    if (const std::optional<std::string_view> hidden = element.attribute("hidden"))
        return !equal_folded(*hidden, "until-found");
    return hides_by_name(element);
}

}  // namespace formsql
