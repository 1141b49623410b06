#include <fmt/core.h>

#include <algorithm>

#include "wrappers/html/table.hpp"
#include "wrappers/learn/layout/layout.hpp"
#include "wrappers/learn/layout/selectors.hpp"

namespace formsql {
namespace {

size_t cell_count(const Element& row) {
    return row.last_child != nullptr ? row.last_child->position : 0;
}

/// Old pages mark a row of headings only by making it bold.
bool is_bold(const Element& row) {
    for (const Element* cell = row.first_child(); cell != nullptr; cell = cell->next) {
        const Element* bold = cell->below("b") != nullptr ? cell->below("b") : cell->below("strong");
        if (!cell->text().empty() && (bold == nullptr || bold->text() != cell->text())) return false;
    }
    return true;
}

/// Without the controls for sorting that may stand beside the name.
std::string heading_text(const Element& cell) {
    std::string longest;
    for (const Element& link : cell.descendants()) {
        if (link.tag == "a" && link.text().size() > longest.size()) longest = link.text();
    }
    return has_letter(longest) ? longest : cell.text();
}

class TableReader {
public:
    explicit TableReader(const Element& element) : table_(element) {
        const std::vector<Table::TableRow>& rows = table_.rows();
        for (size_t y = 0; y < std::min<size_t>(rows.size(), 4); ++y) {
            if (is_heading_row(*rows[y].element)) headings_ = y + 1;
        }
        if (headings_ == 0 && rows.size() > 1 && is_bold(*rows[0].element) && !is_bold(*rows[1].element))
            headings_ = 1;
        for (size_t y = headings_; y < rows.size(); ++y) {
            if (cell_count(*rows[y].element) > 1 && rows[y].element->parent->tag == "tbody")
                data_.push_back(y);
        }
    }

    bool is_a_list() const {
        const auto nesting = std::count_if(data_.begin(), data_.end(), [&](size_t y) {
            return table_.rows()[y].element->below("table") != nullptr ||
                   table_.rows()[y].element->below("select") != nullptr;
        });
        return data_.size() >= (headings_ > 0 ? 1U : 2U) && 2 * static_cast<size_t>(nesting) < data_.size();
    }

    bool has_headings() const { return headings_ > 0; }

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
                all.push_back({snake_case(heading), {{"heading", toml_text(heading)}}});
            } else if (has_text) {
                const std::vector<std::string> classes = lasting_classes(*cell);
                all.push_back({classes.empty() ? "" : snake_case(classes.front()),
                               {{"select", toml_text(fmt::format("> :nth-child({})", cell->position))}}});
            }
        }
        return all;
    }

private:
    /// Empty unless it names this column and no other.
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
};

}  // namespace

std::optional<ListLayout> table_layout(const Element& table, const Element& document) {
    const TableReader reader(table);
    if (!reader.is_a_list()) return std::nullopt;
    // A row with one cell is a message or a pager.
    return ListLayout{"html", unique_selector(table, document) + " > tbody > tr:has(> :nth-child(2))",
                      reader.columns(), reader.has_headings() ? 2.0 : 1.0};
}

}  // namespace formsql
