#include "web/html/labels.hpp"

#include <algorithm>

#include "web/html/table.hpp"

namespace formsql {
namespace {

// A longer text is a value or a layout, and is not worth comparing.
constexpr size_t kMaxLabelBytes = 1000;

/// Labels and values may alternate in a row of <td> cells, and then a value is no label.
bool may_be_a_label(const Element& element) {
    if (element.raw_text.size() > kMaxLabelBytes) return false;
    if (element.tag == "td") return element.position % 2 == 1 && element.parent->first_child()->tag == "td";
    return element.tag == "th" || element.tag == "dt";
}

void add_cells_under(const Element& heading, std::vector<const Element*>& cells) {
    const Element* element = heading.above("table");
    if (element == nullptr) return;
    const Table table(*element);
    const std::optional<size_t> top = table.position_of(*heading.parent);
    if (!top) return;
    const std::vector<const Element*>& slots = table.rows()[*top].slots;
    const auto x = static_cast<size_t>(std::find(slots.begin(), slots.end(), &heading) - slots.begin());
    for (size_t y = *top + 1; y < table.rows().size(); ++y) {
        const Element* cell = table.cell(y, x);
        if (cell != nullptr && cell != &heading) cells.push_back(cell);
    }
}

}  // namespace

std::vector<const Element*> cells_labelled(const Element& scope, std::string_view label) {
    const std::string key = heading_key(label);
    std::vector<const Element*> cells;
    for (const Element& element : scope.descendants()) {
        if (!may_be_a_label(element) || heading_key(element.text()) != key) continue;
        const Element* next = element.next;
        while (next != nullptr && next->tag == "dt") next = next->next;
        if (element.tag == "dt" || !is_heading_row(*element.parent)) {
            if (next != nullptr) cells.push_back(next);
        } else if (!is_one_wide_cell(*element.parent)) {
            add_cells_under(element, cells);
        }
    }
    return cells;
}

}  // namespace formsql
