// The result format for HTML, in which a `select` is a CSS selector. In a table, a column can also be found
// by its heading.

#include <algorithm>
#include <map>

#include "web/html/html_page.hpp"
#include "web/html/labels.hpp"
#include "web/html/selector.hpp"
#include "wrappers/extract/headed_table.hpp"

namespace formsql {
namespace {

// Stands for a link that only a script can follow. It is an error if there are more rows to be had.
constexpr const char* kByScript = "javascript:";

struct CssPath final : Path {
    explicit CssPath(const std::string& select) : selector(select) {}
    Selector selector;
};

const Selector& selector_of(const Path& path) {
    return static_cast<const CssPath&>(path).selector;
}

std::optional<std::string> text_of(const Element& element, const std::string& attribute) {
    if (attribute.empty())
        return element.tag == "input" ? squeezed(element.attribute_or_empty("value")) : element.text();
    std::optional<std::string_view> value = element.attribute(attribute);
    // A heading selects the whole cell, but the attribute probably belongs to a link or an image in it.
    for (const Element& inner :
         element.tag == "td" || element.tag == "th" ? element.descendants() : std::span<const Element>()) {
        if (!value) value = inner.attribute(attribute);
    }
    return value ? std::optional(squeezed(*value)) : std::nullopt;
}

bool is_marked_disabled(const Element& element) {
    const auto marked = [](const Element& candidate) {
        return candidate.has_class("disabled") || candidate.has("disabled") ||
               candidate.attribute("aria-disabled") == "true";
    };
    return marked(element) || marked(*element.parent);
}

/// Reads the elements that `rows` has matched, of which some are not data.
class HtmlRows {
public:
    HtmlRows(const Description& description, RowBuilder& rows)
        : description_(description),
          select_(description.results.rows->select),
          rows_(rows),
          by_heading_(std::any_of(description.columns.begin(), description.columns.end(),
                                  [](const ColumnSpec& spec) { return !spec.heading.empty(); })) {}

    void read(const std::vector<const Element*>& elements, std::vector<const Element*> items) {
        items_ = std::move(items);
        has_narrow_rows_ = std::any_of(elements.begin(), elements.end(),
                                       [](const Element* row) { return !is_one_wide_cell(*row); });
        const Element* last = nullptr;
        for (const Element* row : elements) {
            if (row->tag == "tr" && ((last != nullptr && last->contains(*row)) || is_not_data(*row)))
                continue;
            last = row;
            read_row(*row);
        }
        if (!items_.empty() && elements.empty()) rows_.note_missing_rows({});
        while (items_begun_ < items_.size()) rows_.begin_item(items_[items_begun_++]->raw_text);
    }

private:
    /// A row belongs to the last item that begins before it, which need not contain it.
    void begin_row(const Element& row) {
        while (items_begun_ < items_.size() && items_[items_begun_] <= &row)
            rows_.begin_item(items_[items_begun_++]->raw_text);
        if (description_.results.items && items_begun_ == 0)
            throw source_error("a row comes before anything that `items` matches");
        rows_.begin_row();
    }

    bool names(std::string_view word) const { return select_.find(word) != std::string::npos; }

    /// Whether a row is one wide cell, in which no column finds a part of its own.
    bool is_caption(const Element& row) const {
        const auto finds_a_part = [&](const ColumnSpec& spec) {
            if (!spec.locator.path) return spec.locator.pattern || !spec.locator.attribute.empty();
            const Element* found = selector_of(*spec.locator.path).first(row);
            return found != nullptr && found != row.first_child();
        };
        return is_one_wide_cell(row) &&
               std::none_of(description_.columns.begin(), description_.columns.end(), finds_a_part);
    }

    bool is_not_data(const Element& row) {
        if (row.descendant_count == 0 && (by_heading_ || row.attributes.empty())) return true;
        if (row.is_hidden && row.text().empty()) return true;
        if (row.parent->tag == "tfoot" && !names("tfoot")) return true;
        if (!by_heading_ && has_narrow_rows_ && is_caption(row)) return true;
        if (!is_heading_row(row) || tables_.contains(row.above("table"))) return false;
        if (!is_below_thead(row)) return true;
        if (by_heading_) return false;
        if (row.last_child->position > 1 && row.text() != row.above("table")->below("thead")->text())
            rows_.warn(
                "a row in the body of the table has only <th> cells, and is skipped; find columns by "
                "`heading` to read it");
        return true;
    }

    void read_row(const Element& row) {
        if (description_.results.is_one_row && row.tag != "tr") return read_record(row);
        HeadedTable* table = by_heading_ ? &table_of(row) : nullptr;
        const std::optional<size_t> position = table != nullptr ? table->position_of(row) : 0;
        if (!position) return;
        if (row.is_hidden && !names("hidden") && !names("none"))
            rows_.warn(
                "`rows` matches hidden elements, which are read like the others; if they are not data, "
                "exclude them");
        begin_row(row);
        bool found = by_heading_;
        for (size_t i = 0; i < description_.columns.size(); ++i) {
            if (!description_.schema[i].is_listed()) continue;
            const bool is_headed = table != nullptr && !description_.columns[i].heading.empty();
            if (read_cell(is_headed ? table->cell(*position, i) : &row, i)) found = true;
        }
        if (found) return;
        rows_.note_row_without_columns();
        rows_.warn(
            "`rows` matches an element that has none of the columns, and gives a row of NULLs; if it is not "
            "data, exclude it");
    }

    /// Reads the only row of a page, in which a heading is the label of a value.
    void read_record(const Element& record) {
        rows_.begin_row();
        bool found = false;
        for (size_t i = 0; i < description_.columns.size(); ++i) {
            if (!description_.schema[i].is_listed()) continue;
            const std::string& heading = description_.columns[i].heading;
            if (read_cell(heading.empty() ? &record : labelled_cell(record, heading), i)) found = true;
        }
        if (!found) rows_.note_row_without_columns();
    }

    static const Element* labelled_cell(const Element& record, const std::string& label) {
        const std::vector<const Element*> cells = cells_labelled(record, label);
        const auto differs = [&](const Element* cell) { return cell->text() != cells.front()->text(); };
        if (std::any_of(cells.begin(), cells.end(), differs))
            throw source_error("the heading '{}' has {} values; narrow `row`, or use `select` or `rows`",
                               label, cells.size());
        return cells.empty() ? nullptr : cells.front();
    }

    HeadedTable& table_of(const Element& row) {
        const Element* table = row.above("table");
        if (row.tag != "tr" || table == nullptr)
            throw source_error("`heading` needs `rows` to select the <tr> of a table, not <{}>", row.tag);
        return tables_.try_emplace(table, *table, row, description_, rows_).first->second;
    }

    /// Returns whether the column's element is there.
    bool read_cell(const Element* element, size_t column) {
        const Locator& locator = description_.columns[column].locator;
        if (element != nullptr && locator.path) element = selector_of(*locator.path).first(*element);
        if (element == nullptr) return false;
        if (!locator.attribute.empty() || element->tag == "input") {
            if (std::optional<std::string> text = text_of(*element, locator.attribute))
                rows_.set_text(column, std::move(*text));
        } else if (locator.without) {
            rows_.set_lines(column, element->lines(selector_of(*locator.without).all(*element)), kLineBreak);
        } else if (element->has_plain_text) {
            rows_.set_lines(column, element->raw_text, kLineBreak);
        } else {
            rows_.set_lines(column, element->lines(), kLineBreak);
        }
        return true;
    }

    const Description& description_;
    const std::string& select_;
    RowBuilder& rows_;
    bool by_heading_;
    bool has_narrow_rows_ = false;
    std::vector<const Element*> items_;
    size_t items_begun_ = 0;
    std::map<const Element*, HeadedTable> tables_;
};

class HtmlDocument final : public Document {
public:
    explicit HtmlDocument(HttpResponse& response) : page_(response) {}

    const Element* html() const override { return &page_.document(); }

    std::optional<std::string> first(const Locator& locator) const override {
        for (const Element* element : matches(locator)) {
            std::optional<std::string> text = text_of(*element, locator.attribute);
            if (text) text = locator.refine(*text);
            if (text) return text;
        }
        return std::nullopt;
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
        const std::optional<Locator>& items = description.results.items;
        HtmlRows(description, rows)
            .read(matches(*description.results.rows),
                  items ? matches(*items) : std::vector<const Element*>());
        // `rows` may match the element that says that nothing was found.
        const std::optional<Locator>& empty = description.results.empty;
        if (rows.found_no_column() && empty && empty->header.empty() && first(*empty)) rows.clear();
        return false;
    }

private:
    std::vector<const Element*> matches(const Locator& locator) const {
        return locator.path ? selector_of(*locator.path).all(page_.document())
                            : std::vector{&page_.document()};
    }

    /// The target of the first matching link. A pattern chooses among links by their text, or else extracts
    /// the target from the href.
    std::optional<std::string> href(const Locator& locator) const {
        for (const Element* element : matches(locator)) {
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
