#include "wrappers/extract/html_rows.hpp"

#include <algorithm>
#include <map>

#include "web/html/groups.hpp"
#include "web/html/labels.hpp"
#include "wrappers/extract/headed_table.hpp"
#include "wrappers/extract/html_paths.hpp"

namespace formsql {
namespace {

/// Reads the elements that `rows` has matched, of which some are not data.
class HtmlRows {
public:
    HtmlRows(const Description& description, RowBuilder& rows)
        : description_(description),
          select_(description.results.rows->select),
          rows_(rows),
          by_heading_(std::any_of(description.columns.begin(), description.columns.end(),
                                  [](const ColumnSpec& spec) { return !spec.heading.empty(); })) {}

    void read(const Element& document) {
        const ResultsSpec& results = description_.results;
        std::vector<const Element*> elements = elements_at(results.rows.value_or(Locator{}), document);
        find_groups(document, elements);
        if (results.items) items_ = elements_at(*results.items, document);
        has_narrow_rows_ = std::any_of(elements.begin(), elements.end(),
                                       [](const Element* row) { return !is_one_wide_cell(*row); });
        const Element* last = nullptr;
        for (const Element* row : elements) {
            if (row->tag == "tr" && ((last != nullptr && last->contains(*row)) || is_not_data(*row)))
                continue;
            last = row;
            read_row(*row);
        }
        note_group_edges();
        if (!items_.empty() && elements.empty()) rows_.note_missing_rows({});
        while (items_begun_ < items_.size()) rows_.begin_item(items_[items_begun_++]->raw_text);
    }

private:
    struct GroupedColumn {
        GroupHeadings headings;
        size_t rows_before_heading = 0;
    };

    /// Finds the headings of each column with `above`, and takes them out of the rows.
    void find_groups(const Element& document, std::vector<const Element*>& rows) {
        for (size_t i = 0; i < description_.columns.size(); ++i) {
            const Path* above = description_.columns[i].locator.above.get();
            if (above == nullptr || !description_.schema[i].is_listed()) continue;
            GroupHeadings headings(selector_of(*above).all(document));
            std::erase_if(rows, [&](const Element* row) { return headings.is_heading(*row); });
            groups_.emplace(i, GroupedColumn{std::move(headings)});
        }
    }

    void read_group_cells(const Element& row) {
        for (auto& [column, group] : groups_) {
            read_cell(group.headings.over(row), column);
            if (!group.headings.has_begun()) ++group.rows_before_heading;
        }
    }

    void note_group_edges() {
        for (const auto& [column, group] : groups_) {
            GroupEdges edges{column, group.rows_before_heading};
            const Element* last = group.headings.running_on();
            if (description_.results.paging && (last != nullptr || group.headings.has_begun())) {
                rows_.begin_row();
                read_cell(last, column);
                edges.running_on = rows_.take_back_row()[column];
            }
            if (description_.results.paging) {
                rows_.note_group_edges(std::move(edges));
            } else if (rows_.row_count() > 0 && !group.headings.has_begun()) {
                rows_.warn(fmt::format("no row has a heading that `above` matches, so the column {} is NULL",
                                       description_.schema[column].name));
            }
        }
    }

    bool is_in_the_row(size_t column) const {
        return description_.schema[column].is_listed() && !groups_.contains(column);
    }

    /// A row belongs to the last item that begins before it, which need not contain it.
    void begin_row(const Element& row) {
        while (items_begun_ < items_.size() && items_[items_begun_] <= &row)
            rows_.begin_item(items_[items_begun_++]->raw_text);
        if (description_.results.items && items_begun_ == 0)
            throw source_error("a row comes before anything that `items` matches");
        rows_.begin_row();
        read_group_cells(row);
    }

    bool names(std::string_view word) const { return select_.find(word) != std::string::npos; }

    /// Whether a row is one wide cell, in which no column finds a part of its own.
    bool is_caption(const Element& row) const {
        const auto finds_a_part = [&](const ColumnSpec& spec) {
            if (spec.locator.above) return false;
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
            if (!is_in_the_row(i)) continue;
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
        begin_row(record);
        bool found = false;
        for (size_t i = 0; i < description_.columns.size(); ++i) {
            if (!is_in_the_row(i)) continue;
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
        } else if (element->has_plain_text && !locator.without) {
            rows_.set_lines(column, element->raw_text, kLineBreak);
        } else {
            rows_.set_lines(column, lines_of(*element, locator), kLineBreak);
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
    std::map<size_t, GroupedColumn> groups_;
    std::map<const Element*, HeadedTable> tables_;
};

}  // namespace

void read_html_rows(const Element& document, const Description& description, RowBuilder& rows) {
    HtmlRows(description, rows).read(document);
}

}  // namespace formsql
