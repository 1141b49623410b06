// The result format for HTML, in which a `select` is a CSS selector. In a table, a column can also be found
// by its heading.

#include <algorithm>

#include "web/html/postback.hpp"
#include "wrappers/extract/html_paths.hpp"
#include "wrappers/extract/html_rows.hpp"

namespace formsql {
namespace {

// Stands for a link that only a script can follow. It is an error if there are more rows to be had.
constexpr const char* kByScript = "javascript:";

bool is_button(const Element& element) {
    return element.tag == "button" ||
           (element.tag == "input" && has_word("submit image button", control_type(element)));
}

bool is_marked_disabled(const Element& element) {
    const auto marked = [](const Element& candidate) {
        return candidate.has_class("disabled") || candidate.has("disabled") ||
               candidate.attribute("aria-disabled") == "true";
    };
    return marked(element) || (element.parent != nullptr && marked(*element.parent)) ||
           (is_button(element) && is_disabled(element));
}

/// The link or the button that an element is or holds.
const Element& clickable_in(const Element& element) {
    if (element.has("href") || is_button(element)) return element;
    if (const Element* anchor = element.below("a")) return *anchor;
    const std::span<const Element> inner = element.descendants();
    const auto button = std::find_if(inner.begin(), inner.end(), is_button);
    return button != inner.end() ? *button : element;
}

std::string label_of(const Element& control) {
    return control.tag == "input"
               ? squeezed(control.attribute("value").value_or(control.attribute_or_empty("alt")))
               : control.text();
}

class HtmlDocument final : public Document {
public:
    explicit HtmlDocument(HttpResponse& response) : page_(response) {}

    const Element* html() const override { return &page_.document(); }

    std::optional<std::string> first(const Locator& locator) const override {
        for (const Element* element : elements_at(locator, page_.document())) {
            std::optional<std::string> text = text_of(*element, locator.attribute);
            if (text) text = locator.refine(*text);
            if (text) return text;
        }
        return std::nullopt;
    }

    std::vector<std::string> contents(const Locator& locator) const override {
        if (!locator.path) return {page_.source()};
        std::vector<std::string> texts;
        for (const Element* element : elements_at(locator, page_.document())) {
            const std::string attribute =
                locator.attribute.empty() && element->tag == "input" ? "value" : locator.attribute;
            texts.push_back(attribute.empty() ? page_.content_of(*element)
                                              : std::string(element->attribute_or_empty(attribute)));
        }
        return texts;
    }

    std::optional<std::string> link(const Locator& locator) const override {
        const std::optional<std::string> reference =
            locator.attribute.empty() ? way_onward(locator).target : first(locator);
        if (!reference || trimmed(*reference).empty()) return std::nullopt;
        if (trimmed(*reference).starts_with('#')) return kByScript;
        return page_.resolve(*reference).value_or(*reference);
    }

    std::optional<HttpRequest> submission(const Locator& locator) const override {
        const Element* control = locator.attribute.empty() ? way_onward(locator).control : nullptr;
        const std::optional<Submission> form =
            control != nullptr ? submission_on_click(page_, *control) : std::nullopt;
        return form ? std::optional(form->request()) : std::nullopt;
    }

    bool read_rows(const Description& description, RowBuilder& rows) const override {
        rows.doubt_characters(page_.charset_doubt());
        read_html_rows(page_.document(), description, rows);
        // `rows` may match the element that says that nothing was found.
        const std::optional<Locator>& empty = description.results.empty;
        if (rows.found_no_column() && empty && empty->header.empty() && first(*empty)) rows.clear();
        return false;
    }

private:
    struct WayOnward {
        std::optional<std::string> target = {};
        const Element* control = nullptr;  ///< Null unless a click on it is what leads on.
    };

    /// The first matching link or button. A pattern chooses among them by their text, or else extracts the
    /// target from the href. With no group, it may also choose by the script.
    WayOnward way_onward(const Locator& locator) const {
        const bool only_chooses = locator.pattern && !locator.pattern->has_group();
        for (const Element* element : elements_at(locator, page_.document())) {
            const Element& control = clickable_in(*element);
            const std::string target(control.attribute("href").value_or(
                control.has("onclick") || is_button(control) ? kByScript : ""));
            const bool is_chosen =
                locator.refine(label_of(control)) ||
                (only_chooses && locator.refine(script_of(control)) && submission_on_click(page_, control));
            const std::optional<std::string> link = is_chosen ? target : locator.refine(target);
            if (!link) continue;
            return is_marked_disabled(control) ? WayOnward{}
                                               : WayOnward{link, is_chosen ? &control : nullptr};
        }
        return {};
    }

    HtmlPage page_;
};

class HtmlFormat final : public Format {
public:
    std::shared_ptr<const Path> compile(const std::string& select) const override {
        return std::make_shared<CssPath>(select);
    }

    /// Uses the name as a heading, unless the column has a pattern, which then searches the text of the whole
    /// row.
    void locate_by_name(const std::string& name, ColumnSpec& column) const override {
        if (!column.locator.pattern) column.heading = name;
    }

    bool is_tree() const override { return true; }
    bool has_headings() const override { return true; }
    bool is_html() const override { return true; }
    std::unique_ptr<Document> parse(HttpResponse& response) const override {
        return std::make_unique<HtmlDocument>(response);
    }
};

}  // namespace

const Format& html_format() {
    static const HtmlFormat format;
    return format;
}

}  // namespace formsql
