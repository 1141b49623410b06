#include "web/html/groups.hpp"

#include <algorithm>

namespace formsql {
namespace {

bool is_section_heading(const Element& element) {
    return element.tag.size() == 2 && element.tag[0] == 'h' && is_digit(element.tag[1]);
}

/// Whether `element` begins a higher section than `heading`, as an <h2> after an <h3> does.
bool outranks(const Element& element, const Element& heading) {
    return element.parent == heading.parent && is_section_heading(element) && is_section_heading(heading) &&
           element.tag < heading.tag;
}

const Element& common_ancestor(const Element& heading, const Element& row) {
    const Element* scope = row.parent;
    while (!scope->contains(heading)) scope = scope->parent;
    return *scope;
}

}  // namespace

bool GroupHeadings::is_heading(const Element& element) const {
    const auto found = std::lower_bound(headings_.begin(), headings_.end(), &element);
    return found != headings_.end() &&
           (*found == &element || (element.contains(**found) && (*found)->text() == element.text()));
}

void GroupHeadings::end_groups_before(const Element& row) {
    while (!open_.empty() && !open_.back().scope->contains(row)) open_.pop_back();
    if (open_.empty()) return;
    const Element& heading = *open_.back().heading;
    const auto ends_it = [&](const Element& between) { return outranks(between, heading); };
    if (std::any_of(std::max(latest_row_, &heading), std::max(&row, &heading), ends_it)) open_.pop_back();
}

void GroupHeadings::begin_group(const Element& heading, const Element& scope) {
    while (!open_.empty() && (open_.back().scope == &scope || !open_.back().scope->contains(scope)))
        open_.pop_back();
    open_.push_back({&heading, &scope});
}

const Element* GroupHeadings::over(const Element& row) {
    if (row.parent == nullptr) return nullptr;
    const Element* nearest = nullptr;
    while (next_ < headings_.size() && headings_[next_] <= &row + row.descendant_count)
        nearest = headings_[next_++];
    if (latest_row_ == nullptr) latest_row_ = nearest;
    if (nearest != nullptr)
        begin_group(*nearest, nearest->contains(row) ? *nearest : common_ancestor(*nearest, row));
    end_groups_before(row);
    latest_row_ = &row;
    return open_.empty() ? nullptr : open_.back().heading;
}

const Element* GroupHeadings::running_on() const {
    if (latest_row_ == nullptr) return nullptr;
    const Group current = open_.empty() ? Group{nullptr, latest_row_->parent} : open_.back();
    if (current.heading == current.scope) return nullptr;  // An element around rows ends with its page.
    // A page may break between a heading and its first row.
    const Element* last = current.heading;
    for (size_t i = next_; i < headings_.size() && current.scope->contains(*headings_[i]); ++i)
        last = headings_[i];
    return last;
}

}  // namespace formsql
