// Finds the data rows and the columns of an HTML table, and names the columns after its headings.

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "authoring/learn/layout/layout.hpp"
#include "authoring/learn/layout/selectors.hpp"
#include "web/html/table.hpp"

namespace formsql {
namespace {

size_t cell_count(const Element& row) {
    return row.last_child != nullptr ? row.last_child->position : 0;
}

/// Whether all of a row's text is bold, which is the only way that old pages mark a row of headings.
bool is_bold(const Element& row) {
    for (const Element* cell = row.first_child(); cell != nullptr; cell = cell->next) {
        const Element* bold = cell->below("b") != nullptr ? cell->below("b") : cell->below("strong");
        if (!cell->text().empty() && (bold == nullptr || bold->text() != cell->text())) return false;
    }
    return true;
}

/// The class of a row that only separates others, such as the date above a day's entries.
std::optional<std::string> divider_class(const Element& row) {
    int filled = 0;
    for (const Element* cell = row.first_child(); cell != nullptr; cell = cell->next)
        filled += cell->text().empty() ? 0 : 1;
    if (filled > 1) return std::nullopt;
    for (const std::string& name : stable_classes(row)) {
        const std::string words = snake_case(name);
        for (const std::string_view word : split(words, '_')) {
            if (has_word("date divider separator spacer section heading header bottom", word)) return name;
        }
    }
    return std::nullopt;
}

/// The text of a heading, without any sorting controls beside it.
std::string heading_text(const Element& cell) {
    std::string longest;
    for (const Element& link : cell.descendants()) {
        if (link.tag == "a" && link.text().size() > longest.size()) longest = link.text();
    }
    const bool is_an_aside = cell.text().find("(" + longest + ")") != std::string::npos;
    return has_letter(longest) && !is_an_aside ? longest : cell.text();
}

/// The column name for a heading. A link in brackets is dropped: "Message (<a>Expand</a>)" is named
/// "message".
std::string name_under(const Element& cell, const std::string& heading) {
    const Element* link = cell.below("a");
    return snake_case(link != nullptr ? replace_all(heading, "(" + link->text() + ")", "") : heading);
}

/// Adds `title` and `link` columns for a cell of several lines that begins with a link. Such a cell is a
/// whole search hit, and the link is its title.
void add_title_of(const Element& cell, std::vector<DraftColumn>& columns) {
    const Element* link = cell.below("a");
    if (link == nullptr || cell.below("br") == nullptr || link->text().empty() ||
        !cell.text().starts_with(link->text()))
        return;
    const std::string select = toml_text(fmt::format("> :nth-child({}) a", cell.position));
    columns.push_back({"title", {{"select", select}}});
    columns.push_back({"link", {{"select", select}, {"attribute", toml_text("href")}}});
}

class TableReader {
public:
    explicit TableReader(const Element& element) : table_(element) {
        const std::vector<Table::TableRow>& rows = table_.rows();
        for (size_t y = 0; y < std::min<size_t>(rows.size(), 4); ++y) {
            if (is_heading_row(*rows[y].element) && !is_below_thead(*rows[y].element)) headings_ = y + 1;
        }
        if (headings_ == 0 && rows.size() > 1 && is_bold(*rows[0].element) && !is_bold(*rows[1].element))
            headings_ = 1;
        for (size_t y = headings_; y < rows.size(); ++y) {
            if (cell_count(*rows[y].element) < 2 || rows[y].element->parent->tag != "tbody") continue;
            if (const std::optional<std::string> name = divider_class(*rows[y].element)) {
                dividers_.insert(*name);
            } else {
                data_.push_back(y);
            }
        }
        for (const size_t y : data_)
            std::erase_if(dividers_,
                          [&](const std::string& name) { return rows[y].element->has_class(name); });
    }

    bool is_a_list() const {
        const auto nesting = std::count_if(data_.begin(), data_.end(), [&](size_t y) {
            return table_.rows()[y].element->below("table") != nullptr ||
                   table_.rows()[y].element->below("select") != nullptr;
        });
        return data_.size() >= (headings_ > 0 ? 1U : 2U) && 2 * static_cast<size_t>(nesting) < data_.size();
    }

    bool has_headings() const { return headings_ > 0; }

    /// A selector for the data rows. It skips rows with one cell, which are messages or page links.
    std::string row_selector() const {
        std::string selector = "tr:has(> :nth-child(2))";
        for (const std::string& name : dividers_) selector += ":not(." + name + ")";
        return selector;
    }

    std::vector<DraftColumn> columns() const {
        std::vector<DraftColumn> all;
        for (size_t x = 0; x < table_.rows()[data_.front()].slots.size(); ++x) {
            const Element* cell = table_.cell(data_.front(), x);
            const bool has_text = std::any_of(data_.begin(), data_.end(), [&](size_t y) {
                return table_.cell(y, x) != nullptr && !table_.cell(y, x)->text().empty();
            });
            if (cell == nullptr || (x > 0 && table_.cell(data_.front(), x - 1) == cell)) continue;
            const std::string heading = heading_of(x);
            if (!heading.empty()) {
                all.push_back(
                    {name_under(*table_.cell(headings_ - 1, x), heading), {{"heading", toml_text(heading)}}});
            } else if (has_text && !has_only_actions(x)) {
                add_title_of(*cell, all);
                const std::vector<std::string> classes = stable_classes(*cell);
                all.push_back({classes.empty() ? "" : snake_case(classes.front()),
                               {{"select", toml_text(fmt::format("> :nth-child({})", cell->position))}}});
            }
        }
        return all;
    }

private:
    /// Whether a column has the same link texts in every row, such as "edit | delete", and so is not data.
    bool has_only_actions(size_t x) const {
        const Element& first = *table_.cell(data_.front(), x);
        const Element* link = first.below("a");
        const auto is_alike = [&](size_t y) {
            const Element* cell = table_.cell(y, x);
            const Element* cell_link = cell != nullptr ? cell->below("a") : nullptr;
            // Links with the same target are a value that these rows happen to share.
            return cell_link != nullptr && cell->text() == first.text() &&
                   cell_link->attribute("href") != link->attribute("href");
        };
        return link != nullptr && data_.size() > 2 && std::all_of(data_.begin() + 1, data_.end(), is_alike);
    }

    /// The heading that identifies column `x` and no other; empty if there is none.
    std::string heading_of(size_t x) const {
        if (headings_ == 0 || table_.cell(headings_ - 1, x) == nullptr) return "";
        const std::string lower = heading_text(*table_.cell(headings_ - 1, x));
        const std::string upper = table_.cell(0, x) != nullptr ? table_.cell(0, x)->text() : "";
        for (const std::string& heading : {lower, upper + " > " + lower}) {
            if (!lower.empty() && table_.columns_under(heading, headings_) == std::vector{x}) return heading;
        }
        return "";
    }

    Table table_;
    size_t headings_ = 0;
    std::vector<size_t> data_;
    std::set<std::string> dividers_;
};

}  // namespace

std::optional<ListLayout> table_layout(const Element& table, const Element& document) {
    const TableReader reader(table);
    if (!reader.is_a_list()) return std::nullopt;
    return ListLayout{"html", unique_selector(table, document) + " > tbody > " + reader.row_selector(),
                      reader.columns(), reader.has_headings() ? 2.0 : 1.0};
}

}  // namespace formsql
