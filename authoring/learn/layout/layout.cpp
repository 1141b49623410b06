#include "authoring/learn/layout/layout.hpp"

#include <algorithm>
#include <cmath>

#include "authoring/learn/layout/selectors.hpp"
#include "web/html/selector.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxCandidates = 200;

bool is_outside_content(const Element& element) {
    for (const Element* ancestor = &element; ancestor != nullptr; ancestor = ancestor->parent) {
        if (has_word("nav header footer aside select head", ancestor->tag) ||
            ancestor->attribute("role") == "navigation")
            return true;
    }
    return false;
}

/// The groups of two or more children that have the same tag and class.
std::vector<std::vector<const Element*>> repeats_in(const Element& parent) {
    std::map<std::string, std::vector<const Element*>> groups;
    for (const Element* child = parent.first_child(); child != nullptr; child = child->next) {
        const std::vector<std::string> classes = stable_classes(*child);
        const bool is_control = child->below("select") != nullptr ||
                                (child->below("input") != nullptr && child->below("label") != nullptr) ||
                                has_word("label button select", child->tag);
        if (!child->text().empty() && !is_control)
            groups[std::string(child->tag) + "." + (classes.empty() ? "" : classes.front())].push_back(child);
    }
    std::vector<std::vector<const Element*>> repeats;
    for (auto& [signature, members] : groups) {
        if (members.size() > 1) repeats.push_back(std::move(members));
    }
    return repeats;
}

/// Scores how likely a list is to be the results. Results have many rows and several cells, are not all link
/// text, and were not on the page before the search.
double score_of(const ListLayout& layout, const Element& document, const std::vector<std::string>& hints,
                std::string_view background) {
    const std::vector<const Element*> rows = Selector(layout.rows).all(document);
    double score = 0;
    for (const Element* row : rows) {
        const std::string text = row->text();
        const Element* link = row->tag == "a" ? row : row->below("a");
        const bool is_hinted = std::any_of(hints.begin(), hints.end(), [&](const std::string& hint) {
            return folded(text).find(folded(hint)) != std::string::npos;
        });
        score += (is_hinted ? 2 : 1) * (link != nullptr && link->text() == text ? 0.1 : 1) *
                 (background.find(text) != std::string_view::npos ? 0.01 : 1);
    }
    return layout.score * std::sqrt(score) * std::min(6.0, static_cast<double>(layout.columns.size()));
}

}  // namespace

std::optional<ListLayout> find_layout(HttpResponse response, const std::vector<std::string>& hints,
                                      std::string_view background) {
    if (!response.ok()) return std::nullopt;
    if (!is_html(response)) return data_layout(response);
    const HtmlPage page(response);
    std::optional<ListLayout> best;
    size_t candidates = 0;
    const auto consider = [&](std::optional<ListLayout> layout) {
        ++candidates;
        if (layout) layout->score = score_of(*layout, page.document(), hints, background);
        if (layout && layout->score > (best ? best->score : 1.5)) best = std::move(layout);
    };
    for (const Element& element : page.document().descendants()) {
        if (candidates > kMaxCandidates || element.descendant_count < 2 ||
            has_word("tbody thead tfoot tr", element.tag) || is_outside_content(element))
            continue;
        if (element.tag == "table") {
            consider(table_layout(element, page.document()));
            continue;
        }
        for (const std::vector<const Element*>& cards : repeats_in(element))
            consider(card_layout(cards, page.document()));
    }
    return best;
}

}  // namespace formsql
