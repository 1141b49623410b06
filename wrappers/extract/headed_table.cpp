#include "wrappers/extract/headed_table.hpp"

#include <algorithm>

namespace formsql {
namespace {

constexpr size_t kMaxHeadingRows = 32;

bool has_text(const Element* cell) {
    return cell != nullptr && !cell->text().empty();
}

}  // namespace

HeadedTable::HeadedTable(const Element& element, const Element& first_row, const Description& description,
                         RowBuilder& rows)
    : table_(element),
      description_(description),
      rows_(rows),
      heading_rows_(std::min(table_.position_of(first_row).value_or(0), kMaxHeadingRows)) {
    std::optional<Error> failure = find_columns();
    if (!failure) {
        check_line_above_the_data();
        return;
    }
    ++heading_rows_;  // `rows` may match a heading row that is not marked as one.
    if (heading_rows_ > table_.rows().size() || find_columns()) throw Error(*failure);
}

std::optional<size_t> HeadedTable::position_of(const Element& row) {
    const std::optional<size_t> position = table_.position_of(row);
    if (!position || *position < heading_rows_ || repeats_headings(*position) || is_caption(*position))
        return std::nullopt;
    if (is_heading_row(row) && takes_headings_from(*position)) return std::nullopt;
    if (is_partial_caption(*position)) {
        rows_.warn(
            "a row whose only filled cell spans the first columns is taken for a caption, and skipped");
        return std::nullopt;
    }
    if (table_.rows()[*position].slots.size() <= *std::max_element(columns_.begin(), columns_.end()))
        rows_.warn("a row of the table has fewer cells than there are headings; missing cells are NULL");
    return position;
}

const Element* HeadedTable::cell(size_t row, size_t column) const {
    const size_t x = columns_[column];
    const ColumnSpec& spec = description_.columns[column];
    const Element* found = table_.cell(row, x);
    if (found == nullptr) return nullptr;
    const auto spills_to = [&](size_t other) {
        return table_.cell(row, other) == found && !share_a_heading(x, other);
    };
    if (((x > 0 && spills_to(x - 1)) || spills_to(x + 1)) && has_text(found)) {
        rows_.warn(fmt::format(
            "a cell under '{}' spans another column too, and is read for both; if it is a remark, "
            "leave its row out of `rows`, or list its text in `null`",
            spec.heading));
    }
    // A heading may span an icon or a sign as well as the value.
    for (size_t next = x + 1;
         !spec.locator.path && spec.locator.attribute.empty() && share_a_heading(x, next); ++next) {
        const Element* other = table_.cell(row, next);
        if (other == found || !has_text(other)) continue;
        if (has_text(found)) {
            rows_.warn(fmt::format(
                "the heading '{}' spans several cells, and only the first is read; `select` can name another",
                spec.heading));
        } else {
            found = other;
        }
    }
    return found;
}

bool HeadedTable::share_a_heading(size_t a, size_t b) const {
    for (size_t y = heading_rows_; y-- > 0;) {
        // A caption between the headings and the data spans all columns, and heads none.
        if (!is_one_wide_cell(*table_.rows()[y].element))
            return table_.cell(y, a) != nullptr && table_.cell(y, a) == table_.cell(y, b);
    }
    return false;
}

/// A caption has one cell that spans the table, or is a lone <th>.
bool HeadedTable::is_caption(size_t row) const {
    const std::vector<const Element*>& slots = table_.rows()[row].slots;
    if (slots.empty()) return true;
    if (slots.size() == 1)
        return slots[0] != nullptr && slots[0]->tag == "th" && heading_rows_ > 0 &&
               table_.rows()[heading_rows_ - 1].slots.size() > 1;
    return slots.front() == slots.back();
}

bool HeadedTable::is_partial_caption(size_t row) const {
    const std::vector<const Element*>& slots = table_.rows()[row].slots;
    const auto is_idle = [&](const Element* other) {
        return other == nullptr || other == slots[0] || (other->descendant_count == 0 && !has_text(other));
    };
    return slots.size() > 1 && slots[0] == slots[1] && !share_a_heading(0, 1) &&
           std::all_of(slots.begin(), slots.end(), is_idle);
}

/// Without a <thead>, a second line of <th> cells may hold units, or be the first row of data.
void HeadedTable::check_line_above_the_data() const {
    if (heading_rows_ < 2) return;
    const size_t last = heading_rows_ - 1;
    const Element& row = *table_.rows()[last].element;
    if (row.parent->tag == "thead" || !is_heading_row(row) || is_caption(last) || repeats_headings(last - 1))
        return;
    for (size_t i = 0; i < columns_.size(); ++i) {
        const std::string& heading = description_.columns[i].heading;
        if (!heading.empty() && table_.columns_under(heading, last) != std::vector{columns_[i]}) return;
    }
    const std::vector<const Element*>& above = table_.rows()[last - 1].slots;
    if (std::adjacent_find(above.begin(), above.end()) != above.end()) return;
    rows_.warn(
        fmt::format("the line '{}' has only <th> cells, and is taken for headings", abridged(row.text())));
}

std::optional<Error> HeadedTable::find_columns() {
    columns_.assign(description_.columns.size(), 0);
    for (size_t i = 0; i < columns_.size(); ++i) {
        const std::string& heading = description_.columns[i].heading;
        if (heading.empty()) continue;
        const std::vector<size_t> found = table_.columns_under(heading, heading_rows_);
        if (found.empty())
            return source_error("the table has no heading '{}' for the column {}; it has: {}", heading,
                                description_.schema[i].name, headings());
        if (found.size() > 1)
            return source_error("the table has the heading '{0}' twice; write 'Upper > {0}', or use `select`",
                                heading);
        columns_[i] = found.front();
    }
    return std::nullopt;
}

bool HeadedTable::takes_headings_from(size_t row) {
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

std::string HeadedTable::headings() const {
    std::vector<std::string> texts;
    for (size_t y = 0; y < heading_rows_; ++y) {
        for (const Element* cell = table_.rows()[y].element->first_child(); cell != nullptr;
             cell = cell->next)
            texts.push_back(cell->text());
    }
    return texts.empty() ? "none" : abridged(join(texts, ", "), 300);
}

bool HeadedTable::repeats_headings(size_t row) const {
    return heading_rows_ > 0 && table_.rows()[row].slots.size() > 1 &&
           table_.rows()[row].element->raw_text == table_.rows()[heading_rows_ - 1].element->raw_text;
}

}  // namespace formsql
