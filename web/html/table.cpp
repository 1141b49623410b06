#include "web/html/table.hpp"

#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <charconv>

#include "base/error.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxColspan = 1000;
constexpr size_t kMaxRowspan = 65534;
constexpr size_t kBaseSlots = 1'000'000;
constexpr size_t kSlotsPerElement = 64;

bool is_cell(const Element& element) {
    return element.tag == "td" || element.tag == "th";
}

size_t span_of(const Element& cell, std::string_view attribute, size_t max_span) {
    std::string_view text = trimmed(cell.attribute_or_empty(attribute));
    if (text.starts_with('+')) text.remove_prefix(1);
    size_t span = 1;
    std::from_chars(text.data(), text.data() + text.size(), span);
    return std::min(span, max_span);
}

size_t width_of(const Element& cell) {
    return std::max<size_t>(1, span_of(cell, "colspan", kMaxColspan));
}

/// Whether a descendant of `cell` has the heading `key`. A cell may hold more than its name, such as a
/// sorting control.
bool has_part_named(const Element& cell, const std::string& key) {
    const std::span<const Element> parts = cell.descendants();
    return std::any_of(parts.begin(), parts.end(),
                       [&](const Element& part) { return heading_key(part.text()) == key; });
}

icu::UnicodeString nfkc_casefolded(std::string_view utf8) {
    UErrorCode status = U_ZERO_ERROR;
    // ICU guards its singleton too, but ThreadSanitizer cannot see that guard, and would report a race.
    static const icu::Normalizer2* const normalizer = icu::Normalizer2::getNFKCCasefoldInstance(status);
    const icu::UnicodeString text = icu::UnicodeString::fromUTF8(utf8);
    return normalizer != nullptr ? normalizer->normalize(text, status) : text;
}

}  // namespace

std::string heading_key(std::string_view text) {
    icu::UnicodeString name = nfkc_casefolded(text);
    const auto is_ornament = [](char16_t c) {
        return c == ' ' || c == ':' || (c >= 0x2190 && c <= 0x21FF) || (c >= 0x25A0 && c <= 0x25FF);
    };
    while (name.length() > 1 && is_ornament(name.charAt(name.length() - 1))) name.truncate(name.length() - 1);
    while (name.length() > 1 && is_ornament(name.charAt(0))) name.remove(0, 1);
    std::string key;
    return squeezed(name.toUTF8String(key));
}

bool is_heading_row(const Element& row) {
    if (row.tag != "tr") return false;
    // A <thead> that is never closed contains all the rows, so only its first row counts then.
    if (row.parent->tag == "thead" && (row.previous == nullptr || row.parent->next != nullptr)) return true;
    size_t headings = 0;
    for (const Element* cell = row.first_child(); cell != nullptr; cell = cell->next) {
        if (cell->tag == "td" || equal_folded(cell->attribute_or_empty("scope"), "row")) return false;
        if (cell->tag == "th") ++headings;
    }
    return headings > 1 || (headings == 1 && row.previous == nullptr && row.next != nullptr &&
                            row.next->below("td") != nullptr);
}

bool is_one_wide_cell(const Element& row) {
    const Element* cell = row.first_child();
    return row.tag == "tr" && cell != nullptr && cell->next == nullptr && width_of(*cell) > 1;
}

bool is_below_thead(const Element& row) {
    const Element* group = row.parent->parent != nullptr ? row.parent->parent->first_child() : nullptr;
    while (group != nullptr && group != row.parent && !has_word("thead tbody", group->tag))
        group = group->next;
    return group != nullptr && group != row.parent && group->tag == "thead" && group->descendant_count > 0;
}

Table::Table(const Element& table) {
    // The parser puts every row in a group. A footer's position affects no column, so the groups stay in
    // source order.
    for (const Element* group = table.first_child(); group != nullptr; group = group->next) {
        if (has_word("thead tbody tfoot", group->tag))
            add_group(*group, kBaseSlots + kSlotsPerElement * table.descendant_count);
    }
}

void Table::add_group(const Element& group, size_t max_slots) {
    const size_t first = rows_.size();
    for (const Element* row = group.first_child(); row != nullptr; row = row->next) {
        if (row->tag == "tr") rows_.push_back({row, {}});
    }
    for (size_t y = first; y < rows_.size(); ++y) {
        add_cells(y, max_slots);
        const std::vector<const Element*>& slots = rows_[y].slots;
        if (!model_row_ && !slots.empty() && slots.front() != slots.back()) model_row_ = y;
    }
}

bool Table::fits_with_hidden_cells(size_t y) const {
    if (!model_row_ || (rows_[y].element->has_plain_text && rows_[*model_row_].element->has_plain_text))
        return true;
    const std::vector<const Element*>& slots = rows_[y].slots;
    auto width = slots.size() - static_cast<size_t>(std::count(slots.begin(), slots.end(), nullptr));
    for (const Element* child = rows_[y].element->first_child(); child != nullptr; child = child->next) {
        if (is_cell(*child)) width += width_of(*child);
    }
    return width == rows_[*model_row_].slots.size();
}

void Table::add_cells(size_t y, size_t max_slots) {
    const Element& row = *rows_[y].element;
    const bool fits = fits_with_hidden_cells(y);
    const auto is_hidden_column = [&](size_t x) {
        const Element* model = cell(model_row_.value_or(0), x);
        return model != nullptr && model->is_hidden;
    };
    rows_[y].slots.reserve(row.last_child != nullptr ? row.last_child->position : 0);
    size_t x = 0;
    for (const Element* child = row.first_child(); child != nullptr; child = child->next) {
        if (!is_cell(*child)) continue;
        while (cell(y, x) != nullptr || (!fits && !child->is_hidden && is_hidden_column(x))) ++x;
        if (!fits && child->is_hidden && !is_hidden_column(x)) continue;
        const size_t width = width_of(*child);
        const size_t height = span_of(*child, "rowspan", kMaxRowspan);
        for (size_t below = y; below < rows_.size() && (height == 0 || below < y + height); ++below) {
            std::vector<const Element*>& slots = rows_[below].slots;
            slots_ += x + width - std::min(x, slots.size());
            if (slots_ > max_slots)
                throw source_error("the cells of a table span more than {} places", max_slots);
            slots.resize(std::max(slots.size(), x + width));
            std::fill_n(slots.begin() + static_cast<ptrdiff_t>(x), width, child);
        }
        x += width;
    }
}

std::optional<size_t> Table::position_of(const Element& row) const {
    const auto found = std::partition_point(rows_.begin(), rows_.end(),
                                            [&](const TableRow& entry) { return entry.element < &row; });
    if (found == rows_.end() || found->element != &row) return std::nullopt;
    return found - rows_.begin();
}

const Element* Table::cell(size_t row, size_t column) const {
    return column < rows_[row].slots.size() ? rows_[row].slots[column] : nullptr;
}

std::vector<size_t> Table::columns_under(std::string_view heading, size_t heading_rows) const {
    const auto search = [&](const auto& is_it) {
        std::vector<size_t> columns;
        // Search from the lowest heading row, which is the most specific.
        for (size_t y = heading_rows; columns.empty() && y-- > 0;) {
            for (size_t x = 0; x < rows_[y].slots.size(); ++x) {
                if (cell(y, x) != nullptr && (x == 0 || cell(y, x - 1) != cell(y, x)) && is_it(y, x))
                    columns.push_back(x);
            }
        }
        return columns;
    };
    const auto is_named = [&](size_t y, size_t x, const std::string& key) {
        return cell(y, x) != nullptr && heading_key(cell(y, x)->text()) == key;
    };
    const std::string whole = heading_key(heading);
    std::vector<size_t> columns = search([&](size_t y, size_t x) { return is_named(y, x, whole); });
    if (columns.empty())
        columns = search([&](size_t y, size_t x) { return has_part_named(*cell(y, x), whole); });
    const size_t arrow = heading.find(" > ");
    if (!columns.empty() || arrow == std::string_view::npos) return columns;
    const std::string upper = heading_key(heading.substr(0, arrow));
    const std::string lower = heading_key(heading.substr(arrow + 3));
    return search([&](size_t y, size_t x) {
        size_t above = 0;
        while (above < y && !is_named(above, x, upper)) ++above;
        return above < y && is_named(y, x, lower);
    });
}

}  // namespace formsql
