// The result format for HTML, in which a `select` is a CSS selector. In a table, a column can also be found
// by its heading.

#include <algorithm>
#include <map>

#include "web/html/html_page.hpp"
#include "web/html/selector.hpp"
#include "web/html/table.hpp"
#include "wrappers/extract/row_builder.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxHeadingRows = 32;

// Stands for a link that only a script can follow. It is an error if there are more rows to be had.
constexpr const char* kByScript = "javascript:";

struct CssPath final : Path {
    explicit CssPath(const std::string& select) : selector(select) {}
    Selector selector;
};

const Selector& selector_of(const Locator& locator) {
    return static_cast<const CssPath&>(*locator.path).selector;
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

/// A table, and which of its columns stands under each heading of a description.
class HeadedTable {
public:
    HeadedTable(const Element& element, const Element& first_row, const Description& description)
        : table_(element),
          description_(description),
          heading_rows_(std::min(table_.position_of(first_row).value_or(0), kMaxHeadingRows)) {
        std::optional<Error> failure = find_columns();
        if (!failure) return;
        ++heading_rows_;  // `rows` may match a heading row that is not marked as one.
        if (heading_rows_ > table_.rows().size() || find_columns()) throw Error(*failure);
    }

    /// The position of a data row in the table. Returns nothing for a caption that spans the table, and for a
    /// row of headings, which then applies to the rows after it.
    std::optional<size_t> position_of(const Element& row) {
        const std::optional<size_t> position = table_.position_of(row);
        if (!position || *position < heading_rows_ || repeats_headings(*position)) return std::nullopt;
        const std::vector<const Element*>& slots = table_.rows()[*position].slots;
        if (slots.empty() || (slots.size() > 1 && slots.front() == slots.back())) return std::nullopt;
        return is_heading_row(row) && takes_headings_from(*position) ? std::nullopt : position;
    }

    const Element* cell(size_t row, size_t column) const { return table_.cell(row, columns_[column]); }

private:
    std::optional<Error> find_columns() {
        columns_.assign(description_.columns.size(), 0);
        for (size_t i = 0; i < columns_.size(); ++i) {
            const std::string& heading = description_.columns[i].heading;
            if (heading.empty()) continue;
            const std::vector<size_t> found = table_.columns_under(heading, heading_rows_);
            if (found.empty())
                return source_error("the table has no heading '{}' for the column {}; it has: {}", heading,
                                    description_.schema[i].name, headings());
            if (found.size() > 1)
                return source_error(
                    "the table has the heading '{0}' twice; write 'Upper > {0}', or use `select`", heading);
            columns_[i] = found.front();
        }
        return std::nullopt;
    }

    bool takes_headings_from(size_t row) {
        const std::vector<const Element*>& slots = table_.rows()[row].slots;
        std::vector<size_t> columns(columns_.size());
        for (size_t i = 0; i < columns.size(); ++i) {
            const std::string key = heading_key(description_.columns[i].heading);
            const auto found = std::find_if(slots.begin(), slots.end(), [&](const Element* cell) {
                return cell != nullptr && heading_key(cell->text()) == key;
            });
            if (found == slots.end() && !key.empty()) return false;
            columns[i] = static_cast<size_t>(found - slots.begin());
        }
        columns_ = std::move(columns);
        return true;
    }

    std::string headings() const {
        std::vector<std::string> texts;
        for (size_t y = 0; y < heading_rows_; ++y) {
            for (const Element* cell = table_.rows()[y].element->first_child(); cell != nullptr;
                 cell = cell->next)
                texts.push_back(cell->text());
        }
        return texts.empty() ? "none" : abridged(join(texts, ", "), 300);
    }

    bool repeats_headings(size_t row) const {
        return heading_rows_ > 0 && table_.rows()[row].slots.size() > 1 &&
               table_.rows()[row].element->raw_text == table_.rows()[heading_rows_ - 1].element->raw_text;
    }

    Table table_;
    const Description& description_;
    size_t heading_rows_;
    std::vector<size_t> columns_;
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
        const std::vector<ColumnSpec>& columns = description.columns;
        const bool by_heading = std::any_of(columns.begin(), columns.end(),
                                            [](const ColumnSpec& spec) { return !spec.heading.empty(); });
        std::map<const Element*, HeadedTable> tables;
        const bool wants_footer = description.results.rows->select.find("tfoot") != std::string::npos;
        const Element* last = nullptr;
        for (const Element* row : matches(*description.results.rows)) {
            const bool is_inner = last != nullptr && last->contains(*row);
            if (row->tag == "tr" && (is_inner || (row->parent->tag == "tfoot" && !wants_footer))) continue;
            if (is_heading_row(*row) && !tables.contains(row->above("table"))) continue;
            last = row;
            HeadedTable* table = by_heading ? &table_of(*row, description, tables) : nullptr;
            const std::optional<size_t> position = table != nullptr ? table->position_of(*row) : 0;
            if (!position) continue;
            rows.begin_row();
            for (size_t i = 0; i < columns.size(); ++i) {
                if (description.schema[i].shown)
                    read_cell(columns[i].heading.empty() ? row : table->cell(*position, i),
                              columns[i].locator, i, rows);
            }
        }
        return false;
    }

private:
    std::vector<const Element*> matches(const Locator& locator) const {
        return locator.path ? selector_of(locator).all(page_.document()) : std::vector{&page_.document()};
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

    static HeadedTable& table_of(const Element& row, const Description& description,
                                 std::map<const Element*, HeadedTable>& tables) {
        const Element* table = row.above("table");
        if (row.tag != "tr" || table == nullptr)
            throw source_error("`heading` needs `rows` to select the <tr> of a table, not <{}>", row.tag);
        return tables.try_emplace(table, *table, row, description).first->second;
    }

    static void read_cell(const Element* element, const Locator& locator, size_t column, RowBuilder& rows) {
        if (element != nullptr && locator.path) element = selector_of(locator).first(*element);
        if (element == nullptr) return;
        if (std::optional<std::string> text = text_of(*element, locator.attribute))
            rows.set_text(column, std::move(*text));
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
