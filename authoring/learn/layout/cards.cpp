// Finds the columns in a list of cards: repeated HTML elements, other than table rows, that each hold one
// result.

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "authoring/learn/layout/layout.hpp"
#include "authoring/learn/layout/selectors.hpp"
#include "web/html/selector.hpp"

namespace formsql {
namespace {

constexpr size_t kCardsSampled = 30;
constexpr size_t kMaxColumns = 30;
constexpr size_t kMaxPartsOfACard = 200;

bool is_label(const Element& element) {
    return has_word("dt th label button", element.tag) || element.text().ends_with(':');
}

/// Whether the element has text besides that of its children.
bool has_direct_text(const Element& element) {
    size_t size = replace_all(element.text(), " ", "").size();
    for (const Element* child = element.first_child(); child != nullptr; child = child->next)
        size -= replace_all(child->text(), " ", "").size();
    return size > 0;
}

std::string name_for(const Element& element, const Element& card) {
    if (element.previous != nullptr && is_label(*element.previous))
        return snake_case(element.previous->text());
    for (const Element* ancestor = &element; ancestor != &card; ancestor = ancestor->parent) {
        if (ancestor->has("itemprop")) return snake_case(ancestor->attribute_or_empty("itemprop"));
        if (const std::vector<std::string> classes = stable_classes(*ancestor); !classes.empty())
            return snake_case(classes.front());
        if (has_word("h1 h2 h3 h4 h5 h6", ancestor->tag)) return "title";
    }
    if (element.tag == "time") return "date";
    return has_word("a b strong", element.tag) ? "title" : "text";
}

class CardReader {
public:
    explicit CardReader(std::span<const Element* const> cards) : cards_(cards) {
        for (const Element* card : cards) {
            for (const Attribute& attribute : card->attributes) {
                if (attribute.name.starts_with("data-"))
                    add(snake_case(attribute.name.substr(5)), "", std::string(attribute.name));
            }
            read_parts(*card);
        }
        add_text_between();
    }

    std::vector<DraftColumn> columns() && { return std::move(columns_); }

private:
    void add(const std::string& name, const std::string& select, const std::string& attribute) {
        if (columns_.size() == kMaxColumns || !known_.emplace(select, attribute).second) return;
        DraftColumn& column = columns_.emplace_back(DraftColumn{name});
        if (!select.empty()) column.location.push_back({"select", toml_text(select)});
        if (!attribute.empty()) column.location.push_back({"attribute", toml_text(attribute)});
    }

    /// A selector for one part of a card. It uses the part's label if there is one, since positions shift
    /// when a card lacks some parts.
    static std::string selector_for(const Element& part, const Element& card) {
        const bool is_labelled =
            part.previous != nullptr && is_label(*part.previous) && stable_classes(part).empty();
        return is_labelled ? fmt::format("{}:contains({}) + {}", part.previous->tag,
                                         css_string(part.previous->text()), part.tag)
                           : unique_selector(part, card);
    }

    bool is_taken(const Element& part, const Element& card) const {
        return std::any_of(known_.begin(), known_.end(), [&](const auto& known) {
            return !known.first.empty() && Selector(known.first).first(card) == &part;
        });
    }

    /// Whether a link has the same text in every card, such as "More", and so is not data.
    bool is_boilerplate(const Element& part, const std::string& select) const {
        return part.tag == "a" && cards_.size() > 2 &&
               std::all_of(cards_.begin(), cards_.end(), [&](const Element* card) {
                   const Element* link = Selector(select).first(*card);
                   return link != nullptr && link->text() == part.text();
               });
    }

    void read_parts(const Element& card) {
        const std::span<const Element> parts =
            card.descendants().first(std::min<size_t>(card.descendant_count, kMaxPartsOfACard));
        for (size_t i = 0; i < parts.size(); ++i) {
            const Element& part = parts[i];
            // Emphasised words within a text, such as highlighted hits, are part of that text.
            const bool is_whole =
                has_direct_text(part) &&
                std::none_of(part.descendants().begin(), part.descendants().end(), [](const Element& inner) {
                    return is_label(inner) || has_word("div p dl ul table", inner.tag);
                });
            if (!is_whole) continue;
            i += part.descendant_count;
            if (is_label(part) || is_taken(part, card)) continue;
            const std::string select = selector_for(part, card);
            const std::string name = name_for(part, card);
            if (!is_boilerplate(part, select))
                add(name, select, part.tag == "time" && part.has("datetime") ? "datetime" : "");
            if (part.tag == "a" && part.has("href") && !has_link_) {
                has_link_ = true;
                add("link", select, "href");
            }
        }
    }

    /// Adds a column for the card's whole text if the text outside its child elements differs between cards.
    void add_text_between() {
        std::set<std::string> texts;
        for (const Element* card : cards_) {
            std::string rest(card->raw_text);
            for (const Element* child = card->last_child; child != nullptr; child = child->previous)
                rest.erase(static_cast<size_t>(child->raw_text.data() - card->raw_text.data()),
                           child->raw_text.size());
            texts.insert(snake_case(rest));
        }
        if (texts.size() > 1) add("text", ":scope", "");
    }

    std::span<const Element* const> cards_;
    std::vector<DraftColumn> columns_;
    std::set<std::pair<std::string, std::string>> known_;
    bool has_link_ = false;
};

}  // namespace

std::optional<ListLayout> card_layout(const std::vector<const Element*>& cards, const Element& document) {
    const Element& first = *cards.front();
    const std::vector<std::string> classes = stable_classes(first);
    std::string rows = std::string(first.tag) + (classes.empty() ? "" : "." + classes.front());
    if (first.tag.find(':') != std::string_view::npos) return std::nullopt;
    if (classes.empty() || Selector(rows).all(document).size() > cards.size())
        rows = unique_selector(*first.parent, document) + " > " + rows;
    // Repeated paragraphs and blocks without a class occur on any page, so they are less likely to be
    // results.
    const double likelihood = classes.empty() && !has_word("li article", first.tag) ? 0.3 : 1;
    return ListLayout{"html", rows,
                      CardReader(std::span(cards).first(std::min(cards.size(), kCardsSampled))).columns(),
                      likelihood};
}

}  // namespace formsql
