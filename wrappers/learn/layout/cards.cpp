#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "web/html/selector.hpp"
#include "wrappers/learn/layout/layout.hpp"
#include "wrappers/learn/layout/selectors.hpp"

namespace formsql {
namespace {

constexpr size_t kCardsSampled = 30;
constexpr size_t kMaxColumns = 30;
constexpr size_t kMaxPartsOfACard = 200;

bool is_label(const Element& element) {
    return has_word("dt th label button", element.tag) || element.text().ends_with(':');
}

/// Whether it has text besides that of its children.
bool has_own_text(const Element& element) {
    size_t size = replace_all(element.text(), " ", "").size();
    for (const Element* child = element.first_child(); child != nullptr; child = child->next)
        size -= replace_all(child->text(), " ", "").size();
    return size > 0;
}

std::string name_for(const Element& element, const Element& card) {
    if (element.previous != nullptr && is_label(*element.previous))
        return snake_case(element.previous->text());
    for (const Element* own = &element; own != &card; own = own->parent) {
        if (own->has("itemprop")) return snake_case(own->attribute_or_empty("itemprop"));
        if (const std::vector<std::string> classes = lasting_classes(*own); !classes.empty())
            return snake_case(classes.front());
        if (has_word("h1 h2 h3 h4 h5 h6", own->tag)) return "title";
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
        if (!select.empty()) column.place.push_back({"select", toml_text(select)});
        if (!attribute.empty()) column.place.push_back({"attribute", toml_text(attribute)});
    }

    /// By its label where it has one, since a card may lack some of its parts.
    static std::string selector_for(const Element& part, const Element& card) {
        const bool is_labelled =
            part.previous != nullptr && is_label(*part.previous) && lasting_classes(part).empty();
        return is_labelled ? fmt::format("{}:contains({}) + {}", part.previous->tag,
                                         css_string(part.previous->text()), part.tag)
                           : unique_selector(part, card);
    }

    bool is_taken(const Element& part, const Element& card) const {
        return std::any_of(known_.begin(), known_.end(), [&](const auto& own) {
            return !own.first.empty() && Selector(own.first).first(card) == &part;
        });
    }

    /// The same link in every card, such as "More", is no data.
    bool is_boilerplate(const Element& part, const std::string& select) const {
        return part.tag == "a" && cards_.size() > 2 &&
               std::all_of(cards_.begin(), cards_.end(), [&](const Element* card) {
                   const Element* own = Selector(select).first(*card);
                   return own != nullptr && own->text() == part.text();
               });
    }

    void read_parts(const Element& card) {
        const std::span<const Element> parts =
            card.descendants().first(std::min<size_t>(card.descendant_count, kMaxPartsOfACard));
        for (size_t i = 0; i < parts.size(); ++i) {
            const Element& part = parts[i];
            // Words that are stressed within a text, as hits are, belong to it.
            const bool is_whole =
                has_own_text(part) &&
                std::none_of(part.descendants().begin(), part.descendants().end(), [](const Element& own) {
                    return is_label(own) || has_word("div p dl ul table", own.tag);
                });
            if (!is_whole) continue;
            i += part.descendant_count;
            if (is_label(part) || is_taken(part, card)) continue;
            const std::string select = selector_for(part, card);
            const std::string name = name_for(part, card);
            if (!is_boilerplate(part, select))
                add(name, select, part.tag == "time" && part.has("datetime") ? "datetime" : "");
            if (part.tag == "a" && part.has("href") && !std::exchange(has_link_, true))
                add("link", select, "href");
        }
    }

    /// Text that stands in the card itself is kept with all the rest, unless it is the same in every card.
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
    const std::vector<std::string> classes = lasting_classes(first);
    std::string rows = std::string(first.tag) + (classes.empty() ? "" : "." + classes.front());
    if (first.tag.find(':') != std::string_view::npos) return std::nullopt;
    if (classes.empty() || Selector(rows).all(document).size() > cards.size())
        rows = unique_selector(*first.parent, document) + " > " + rows;
    // Plain paragraphs and blocks stand side by side on any page.
    const double likelihood = classes.empty() && !has_word("li article", first.tag) ? 0.3 : 1;
    return ListLayout{"html", rows,
                      CardReader(std::span(cards).first(std::min(cards.size(), kCardsSampled))).columns(),
                      likelihood};
}

}  // namespace formsql
