// The result format for HTML, in which a `select` is a CSS selector. In a table, a column can also be found
// by its heading.

#include "web/html/html_page.hpp"
#include "wrappers/extract/html_paths.hpp"
#include "wrappers/extract/html_rows.hpp"

namespace formsql {
namespace {

// Stands for a link that only a script can follow. It is an error if there are more rows to be had.
constexpr const char* kByScript = "javascript:";

bool is_marked_disabled(const Element& element) {
    const auto marked = [](const Element& candidate) {
        return candidate.has_class("disabled") || candidate.has("disabled") ||
               candidate.attribute("aria-disabled") == "true";
    };
    return marked(element) || marked(*element.parent);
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
            locator.attribute.empty() ? href(locator) : first(locator);
        if (!reference || trimmed(*reference).empty()) return std::nullopt;
        if (trimmed(*reference).starts_with('#')) return kByScript;
        return page_.resolve(*reference).value_or(*reference);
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
    /// The target of the first matching link. A pattern chooses among links by their text, or else extracts
    /// the target from the href.
    std::optional<std::string> href(const Locator& locator) const {
        for (const Element* element : elements_at(locator, page_.document())) {
            const Element* anchor =
                element->has("href") || element->below("a") == nullptr ? element : element->below("a");
            const std::string target(anchor->attribute("href").value_or(
                anchor->has("onclick") || anchor->tag == "button" ? kByScript : ""));
            const std::optional<std::string> link =
                locator.refine(anchor->text()) ? target : locator.refine(target);
            if (link) return is_marked_disabled(*anchor) ? std::nullopt : link;
        }
        return std::nullopt;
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
